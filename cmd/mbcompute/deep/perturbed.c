#include "cmd/mbcompute/deep/perturbed.h"

void perturbed_init(struct perturbed *block, const struct scene *scene)
{
    block->scene = scene;
    block->course = (struct course){
        .scene = scene, .goal = GOAL_ESCAPE, .limit = scene->limit, .tracing = scene->needs_trace};
    block->pitch = scene->pitch;
    block->facts = scene->needs_trace                              ? LANE_FACTS
                   : !scene->quadratic                             ? LANE_NEWER
                   : scene->needs_derivative || scene->needs_cycle ? LANE_EX
                                                                   : LANE_DX;
    block->active = block->count = block->flagged_count = 0;
    block->unchecked = 0;
    const size_t cleared = MAX(block->facts, LANE_NEWER);
    memset(block->lane, 0, cleared * sizeof *block->lane);
    memset(block->offset, 0, sizeof block->offset);
    memset(block->end, 0, (LANE_N + 1) * sizeof *block->end);
    memset(block->end[LANE_DX], 0, (cleared - LANE_DX) * sizeof *block->end);
    for (size_t slot = 0; scene->needs_cycle && slot < BLOCK; slot++)
        block->stops[slot].n = 0;
}

void perturbed_aim(struct perturbed *block, enum goal goal, double limit)
{
    block->course.goal = goal;
    block->course.limit = limit;
    block->pitch = 0;
    block->course.tracing = false;
    block->facts = MIN(block->facts, LANE_NEWER);
}

void perturbed_add(struct perturbed *block, size_t slot, struct wide z, double n, uint64_t turn)
{
    const uint32_t length = block->scene->formula.count;
    const double facts[LANE_NEWER] = {
        [LANE_X] = z.x,
        [LANE_Y] = z.y,
        [LANE_N] = n,
        [LANE_U] = block->offset[0][slot],
        [LANE_V] = block->offset[1][slot],
        [LANE_SLOT] = (double)slot,
        [LANE_EXPONENT] = (double)z.exponent,
        [LANE_SAVED_N] = n,
        [LANE_DX] = 1,
        [LANE_EY] = 1,
        [LANE_PHASE] = (double)((turn + length - (uint64_t)n % length) % length)};
    for (size_t fact = 0; fact < block->facts; fact++)
        block->lane[fact][block->count] = facts[fact];
    block->count++;
    block->stops[slot].n = 0;
}

static void swap_lanes(struct perturbed *block, size_t a, size_t b)
{
    for (size_t fact = 0; a != b && fact < block->facts; fact++) {
        const double moved = block->lane[fact][a];
        block->lane[fact][a] = block->lane[fact][b];
        block->lane[fact][b] = moved;
    }
}

/* The last active lane fills the gap, and the last rebased one fills that. */
static void remove_lane(struct perturbed *block, size_t i)
{
    const size_t gap = i < block->active ? --block->active : i, last = --block->count;
    for (size_t fact = 0; fact < block->facts; fact++) {
        block->lane[fact][i] = block->lane[fact][gap];
        block->lane[fact][gap] = block->lane[fact][last];
    }
}

static void drop_lane(struct perturbed *block, size_t i)
{
    if (block->scene->needs_cycle) {
        double(*lane)[BLOCK_ROOM] = block->lane;
        const bool active = i < block->active;
        const int64_t exponent = active ? block->course.exponent : (int64_t)lane[LANE_EXPONENT][i];
        const struct wide d = wide_from(lane[LANE_DX][i], lane[LANE_DY][i], exponent);
        block->stops[(size_t)lane[LANE_SLOT][i]] = (struct stop){
            .z = wide_plus(wide_from(lane[LANE_X][i], lane[LANE_Y][i], exponent),
                           active ? segment_point(block->course.segment, block->course.at)
                                  : WIDE_ZERO),
            .d = d,
            .e = block->scene->quadratic
                     ? (struct wide){.x = -d.y, .y = d.x, .exponent = d.exponent}
                     : wide_from(lane[LANE_EX][i], lane[LANE_EY][i], exponent),
            .n = lane[LANE_N][i] + (active ? course_steps(&block->course) : 0)};
    }
    remove_lane(block, i);
}

static void keep_end(struct perturbed *block, size_t i)
{
    const size_t slot = (size_t)block->lane[LANE_SLOT][i];
    for (size_t fact = 0; fact <= LANE_N; fact++)
        block->end[fact][slot] = block->lane[fact][i];
    for (size_t fact = LANE_DX; fact < block->facts; fact++)
        block->end[fact][slot] = block->lane[fact][i];
}

void perturbed_end_or_rebase(struct perturbed *block)
{
    double point_x, point_y;
    course_point(&block->course, &point_x, &point_y);
    while (block->flagged_count) {
        const size_t i = block->flagged[--block->flagged_count];
        const double x = block->lane[LANE_X][i] += point_x, y = block->lane[LANE_Y][i] += point_y;
        block->lane[LANE_N][i] += course_steps(&block->course);
        if (block->course.exponent || fma(x, x, y * y) <= block->scene->handover) {
            block->lane[LANE_EXPONENT][i] = (double)block->course.exponent;
            swap_lanes(block, i, --block->active);
            continue;
        }
        if (block->course.goal == GOAL_ESCAPE)
            keep_end(block, i);
        remove_lane(block, i);
    }
}

void perturbed_drop(struct perturbed *block)
{
    while (block->flagged_count)
        drop_lane(block, block->flagged[--block->flagged_count]);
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
    const double late = block->course.limit - course_steps(&block->course);
    block->course.latest = 0;
    for (size_t i = block->active; i--;)
        if (block->lane[LANE_N][i] >= late)
            drop_lane(block, i);
        else
            block->course.latest = MAX(block->course.latest, block->lane[LANE_N][i]);
}
