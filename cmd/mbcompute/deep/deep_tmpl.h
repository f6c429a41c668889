/* The kernel for views beyond the reach of doubles: perturbation, a block at a time. */
#pragma once

#include "cmd/mbcompute/deep/rebase_tmpl.h"
#include "cmd/mbcompute/kernel/channels_tmpl.h"

/* Rebasing rounds d to the precision of Z, so a lane with a smaller share of it stays. */
#define LEAST_REBASED 0x1p-12

_Static_assert(BLOCK % GROUP == 0, "a block is whole groups");

INLINE void start_block(struct cohort *cohort, uint64_t first, size_t count)
{
    const struct scene *scene = cohort->scene;
    const uint64_t col = first % scene->grid.width, row = first / scene->grid.width;
    const double of_julia = scene->julia;
    memset(cohort->lane, 0, sizeof cohort->lane);
    memset(cohort->end, 0, sizeof cohort->end);

    vec spread = splat(0);
    for (size_t i = 0; i < count; i += LANES) {
        const struct points at = grid_points(&scene->grid, (double)(col + i), (double)row, 0, 0);
        store(&cohort->lane[LANE_U][i], at.re);
        store(&cohort->lane[LANE_V][i], at.im);
        store(&cohort->lane[LANE_X][i], at.re * of_julia);
        store(&cohort->lane[LANE_Y][i], at.im * of_julia);
        store(&cohort->lane[LANE_DX][i], splat(scene->pitch * of_julia));
        store(&cohort->lane[LANE_SLOT][i], lane_numbers() + (double)i);
        spread = larger(spread, pick(lanes_below(i, count), norm(at.re, at.im), spread));
    }
    const double radius = MAX(sqrt(largest_lane(spread)), scene->pitch);
    cohort->active = cohort->count = count;
    cohort->flagged_count = 0;
    cohort->exponent = scene->unit;
    cohort->latest = 0;
    cohort->reach = radius * of_julia;
    cohort->spread = scene->julia ? WIDE_ZERO : wide_from(radius, 0, scene->unit);
    cohort_set_out(cohort, scene->reference->centre);
}

/* All rebase where the orbit ends or nears zero, and when most are parked, to keep lanes full. */
INLINE void rebase_if_due(struct cohort *cohort, const struct route *route)
{
    const bool ended = cohort_at_end(cohort);
    const bool thinned = route->risky && cohort->at % 64 == 0 && 2 * cohort->active < cohort->count;
    if (ended && cohort->stretch->ending == ORBIT_SETTLES) {
        rebase_all_but(cohort, CYCLE_TOLERANCE, true);
        cohort_drop(cohort);
    }
    if (ended || thinned || route->near_zero) {
        rebase_all_but(cohort, ended ? 0 : LEAST_REBASED, false);
        cohort_keep_active(cohort);
    }
}

INLINE void run_block(struct cohort *cohort, const bool derivative)
{
    for (; cohort->count; regroup(cohort, derivative))
        while (cohort->active) {
            struct route route;
            route_plan(&route, cohort);
            advance(cohort, &route, derivative);
            if (cohort->flagged_count)
                cohort_end_or_park(cohort);
            if (cohort->latest + cohort_steps(cohort) >= cohort->scene->limit)
                cohort_drop_late(cohort);
            rebase_if_due(cohort, &route);
        }
}

TARGET static void deep(const struct scene *scene, uint64_t first, size_t count,
                        unsigned char *tuples)
{
    struct cohort cohort;
    cohort.scene = scene;
    start_block(&cohort, first, count);
    if (scene->wants[CHANNEL_DISTANCE])
        run_block(&cohort, true);
    else
        run_block(&cohort, false);

    for (size_t at = 0; at < count; at += GROUP) {
        struct ends ends;
        vec *const facts[] = {ends.x, ends.y, ends.n, ends.dx, ends.dy};
        for (size_t fact = 0; fact < END_FACTS; fact++)
            memcpy(facts[fact], &cohort.end[fact][at], sizeof ends.x);
        write_tuples(scene, &ends, NULL, MIN(count - at, GROUP), tuples + at * scene->layout.depth);
    }
}
