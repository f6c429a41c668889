/* The kernel for views beyond the reach of doubles: perturbation, a block at a time. */
#pragma once

#include "cmd/mbcompute/deep/rebase_tmpl.h"
#include "cmd/mbcompute/kernel/channels_tmpl.h"

/* Rebasing rounds d to the precision of Z, so a lane with a smaller share of it stays. */
#define LEAST_REBASED 0x1p-12

_Static_assert(BLOCK % GROUP == 0, "a block is whole groups");

INLINE void start_block(struct perturbed *block, uint64_t first, size_t count)
{
    const struct scene *scene = block->scene;
    const uint64_t col = first % scene->grid.width, row = first / scene->grid.width;
    const double of_julia = scene->julia;
    memset(block->lane, 0, sizeof block->lane);
    memset(block->end, 0, sizeof block->end);

    vec spread = splat(0);
    for (size_t i = 0; i < count; i += LANES) {
        const struct points at =
            grid_points(&scene->grid, lane_numbers() + (double)(col + i), (double)row, 0, 0);
        store(&block->lane[LANE_U][i], at.re);
        store(&block->lane[LANE_V][i], at.im);
        store(&block->lane[LANE_X][i], at.re * of_julia);
        store(&block->lane[LANE_Y][i], at.im * of_julia);
        store(&block->lane[LANE_DX][i], splat(scene->pitch * of_julia));
        store(&block->lane[LANE_SLOT][i], lane_numbers() + (double)i);
        spread = larger(spread, pick(lanes_below(i, count), norm(at.re, at.im), spread));
    }
    const double radius = MAX(sqrt(largest_lane(spread)), scene->pitch);
    block->active = block->count = count;
    block->flagged_count = 0;
    block->exponent = scene->unit;
    block->latest = 0;
    block->reach = radius * of_julia;
    block->spread = scene->julia ? WIDE_ZERO : wide_from(radius, 0, scene->unit);
    perturbed_start_orbit(block, scene->reference->centre);
}

/* All rebase where the orbit ends or nears zero, and when most are rebased, to keep lanes full. */
INLINE void rebase_if_due(struct perturbed *block, const struct step_plan *plan)
{
    const bool ended = perturbed_at_end(block);
    const bool thinned = plan->risky && block->at % 64 == 0 && 2 * block->active < block->count;
    if (ended && block->segment->ending == ORBIT_SETTLES) {
        rebase_all_but(block, CYCLE_TOLERANCE, true);
        perturbed_drop(block);
    }
    if (ended || thinned || plan->near_zero) {
        rebase_all_but(block, ended ? 0 : LEAST_REBASED, false);
        perturbed_keep_active(block);
    }
}

INLINE void run_block(struct perturbed *block, const bool derivative)
{
    for (; block->count; regroup(block, derivative))
        while (block->active) {
            struct step_plan plan;
            plan_steps(&plan, block);
            advance(block, &plan, derivative);
            if (block->flagged_count)
                perturbed_end_or_rebase(block);
            if (block->latest + perturbed_steps(block) >= block->scene->limit)
                perturbed_drop_late(block);
            rebase_if_due(block, &plan);
        }
}

TARGET static void deep(const struct scene *scene, uint64_t first, size_t count,
                        unsigned char *tuples)
{
    struct perturbed block;
    block.scene = scene;
    start_block(&block, first, count);
    if (scene->wants[CHANNEL_DISTANCE])
        run_block(&block, true);
    else
        run_block(&block, false);

    for (size_t at = 0; at < count; at += GROUP) {
        struct ends ends;
        vec *const facts[] = {ends.x, ends.y, ends.n, ends.dx, ends.dy};
        for (size_t fact = 0; fact < END_FACTS; fact++)
            memcpy(facts[fact], &block.end[fact][at], sizeof ends.x);
        write_tuples(scene, &ends, NULL, MIN(count - at, GROUP), tuples + at * scene->layout.depth);
    }
}
