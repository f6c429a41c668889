#include "cmd/mbcompute/deep/perturbed.h"

void perturbed_point(const struct perturbed *block, double *x, double *y)
{
    const double scale = power_of_2(block->segment->exponent[block->at] - block->exponent);
    *x = block->segment->z[block->at].x * scale;
    *y = block->segment->z[block->at].y * scale;
}

void perturbed_start_orbit(struct perturbed *block, struct reference_orbit *orbit)
{
    block->orbit = orbit;
    block->segment = reference_orbit_next(orbit, NULL, block->scene->limit);
    block->at = 0;
}

static void swap_lanes(struct perturbed *block, size_t a, size_t b)
{
    for (size_t fact = 0; a != b && fact < LANE_FACTS; fact++) {
        const double moved = block->lane[fact][a];
        block->lane[fact][a] = block->lane[fact][b];
        block->lane[fact][b] = moved;
    }
}

/* The last active lane fills the gap, and the last rebased one fills that. */
static void remove_lane(struct perturbed *block, size_t i)
{
    const size_t gap = i < block->active ? --block->active : i, last = --block->count;
    for (size_t fact = 0; fact < LANE_FACTS; fact++) {
        block->lane[fact][i] = block->lane[fact][gap];
        block->lane[fact][gap] = block->lane[fact][last];
    }
}

void perturbed_end_or_rebase(struct perturbed *block)
{
    double point_x, point_y;
    perturbed_point(block, &point_x, &point_y);
    while (block->flagged_count) {
        const size_t i = block->flagged[--block->flagged_count];
        const double x = block->lane[LANE_X][i] += point_x, y = block->lane[LANE_Y][i] += point_y;
        const double n = block->lane[LANE_N][i] += perturbed_steps(block);
        if (block->exponent || fma(x, x, y * y) <= block->scene->threshold) {
            block->lane[LANE_EXPONENT][i] = (double)block->exponent;
            swap_lanes(block, i, --block->active);
            continue;
        }
        const size_t slot = (size_t)block->lane[LANE_SLOT][i];
        const double end[] = {x, y, n, block->lane[LANE_DX][i], block->lane[LANE_DY][i]};
        for (size_t fact = 0; fact < END_FACTS; fact++)
            block->end[fact][slot] = end[fact];
        remove_lane(block, i);
    }
}

void perturbed_drop(struct perturbed *block)
{
    while (block->flagged_count)
        remove_lane(block, block->flagged[--block->flagged_count]);
}

void perturbed_keep_active(struct perturbed *block)
{
    for (block->active = 0; block->active < block->flagged_count; block->active++)
        swap_lanes(block, block->active, block->flagged[block->active]);
    block->flagged_count = 0;
}

void perturbed_keep_rebased(struct perturbed *block)
{
    for (block->active = block->count; block->flagged_count;)
        swap_lanes(block, --block->active, block->flagged[--block->flagged_count]);
}

void perturbed_drop_late(struct perturbed *block)
{
    const double late = block->scene->limit - perturbed_steps(block);
    block->latest = 0;
    for (size_t i = block->active; i--;)
        if (block->lane[LANE_N][i] >= late)
            remove_lane(block, i);
        else
            block->latest = MAX(block->latest, block->lane[LANE_N][i]);
}
