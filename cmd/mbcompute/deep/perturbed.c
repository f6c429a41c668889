#include "cmd/mbcompute/deep/perturbed.h"

void cohort_point(const struct cohort *cohort, double *x, double *y)
{
    const double scale = power_of_2(cohort->stretch->exponent[cohort->at] - cohort->exponent);
    *x = cohort->stretch->z[cohort->at].x * scale;
    *y = cohort->stretch->z[cohort->at].y * scale;
}

void cohort_set_out(struct cohort *cohort, struct orbit *orbit)
{
    cohort->orbit = orbit;
    cohort->stretch = orbit_next(orbit, NULL, cohort->scene->limit);
    cohort->at = 0;
}

static void swap_lanes(struct cohort *cohort, size_t a, size_t b)
{
    for (size_t fact = 0; a != b && fact < LANE_FACTS; fact++) {
        const double moved = cohort->lane[fact][a];
        cohort->lane[fact][a] = cohort->lane[fact][b];
        cohort->lane[fact][b] = moved;
    }
}

/* The last active lane fills the gap, and the last parked one fills that. */
static void remove_lane(struct cohort *cohort, size_t i)
{
    const size_t gap = i < cohort->active ? --cohort->active : i, last = --cohort->count;
    for (size_t fact = 0; fact < LANE_FACTS; fact++) {
        cohort->lane[fact][i] = cohort->lane[fact][gap];
        cohort->lane[fact][gap] = cohort->lane[fact][last];
    }
}

void cohort_end_or_park(struct cohort *cohort)
{
    double point_x, point_y;
    cohort_point(cohort, &point_x, &point_y);
    while (cohort->flagged_count) {
        const size_t i = cohort->flagged[--cohort->flagged_count];
        const double x = cohort->lane[LANE_X][i] += point_x, y = cohort->lane[LANE_Y][i] += point_y;
        const double n = cohort->lane[LANE_N][i] += cohort_steps(cohort);
        if (cohort->exponent || fma(x, x, y * y) <= cohort->scene->threshold) {
            cohort->lane[LANE_EXPONENT][i] = (double)cohort->exponent;
            swap_lanes(cohort, i, --cohort->active);
            continue;
        }
        const size_t slot = (size_t)cohort->lane[LANE_SLOT][i];
        const double end[] = {x, y, n, cohort->lane[LANE_DX][i], cohort->lane[LANE_DY][i]};
        for (size_t fact = 0; fact < END_FACTS; fact++)
            cohort->end[fact][slot] = end[fact];
        remove_lane(cohort, i);
    }
}

void cohort_drop(struct cohort *cohort)
{
    while (cohort->flagged_count)
        remove_lane(cohort, cohort->flagged[--cohort->flagged_count]);
}

void cohort_keep_active(struct cohort *cohort)
{
    for (cohort->active = 0; cohort->active < cohort->flagged_count; cohort->active++)
        swap_lanes(cohort, cohort->active, cohort->flagged[cohort->active]);
    cohort->flagged_count = 0;
}

void cohort_keep_parked(struct cohort *cohort)
{
    for (cohort->active = cohort->count; cohort->flagged_count;)
        swap_lanes(cohort, --cohort->active, cohort->flagged[--cohort->flagged_count]);
}

void cohort_drop_late(struct cohort *cohort)
{
    const double late = cohort->scene->limit - cohort_steps(cohort);
    cohort->latest = 0;
    for (size_t i = cohort->active; i--;)
        if (cohort->lane[LANE_N][i] >= late)
            remove_lane(cohort, i);
        else
            cohort->latest = MAX(cohort->latest, cohort->lane[LANE_N][i]);
}
