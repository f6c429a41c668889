/*
 * The engine for views that doubles cannot resolve: perturbation, a block at a time.
 *
 * The active lanes of a block move along a reference orbit together, by a series, by a plan of
 * steps and BLA steps, or by a watched plan. After each move, lanes that have escaped end, and
 * lanes that are near zero are rebased. When no lane is active, the rebased lanes are regrouped and
 * start again.
 */
#pragma once

#include "cmd/mbcompute/channel/finish_tmpl.h"
#include "cmd/mbcompute/channel/tuples_tmpl.h"
#include "cmd/mbcompute/deep/checkpoint_tmpl.h"
#include "cmd/mbcompute/deep/cycle_search.h"
#include "cmd/mbcompute/deep/regroup_tmpl.h"
#include "cmd/mbcompute/deep/series_tmpl.h"
#include "cmd/mbcompute/deep/trace_tmpl.h"
#include "cmd/mbcompute/deep/watch_tmpl.h"

/* The deltas have outgrown a series if it ends with any this large. */
#define OUTGROWN 0x1p-11

/* Lanes that have left a map hardly ever come back if its radius is below 2 to this. */
enum { SELDOM_REACHED = -20 };

_Static_assert(BLOCK_SAMPLES % GROUP == 0, "a block is whole groups");

INLINE void start_block(struct block *block, const struct scene *scene, uint64_t first,
                        size_t count)
{
    const uint64_t col = first % scene->grid.width, row = first / scene->grid.width;
    const double of_julia = scene->julia;
    block_init(block, scene);

    vec max_dc = splat(0);
    for (size_t i = 0; i < count; i += LANES) {
        const struct points at =
            grid_points(&scene->grid, lane_numbers() + (double)(col + i), (double)row, 0, 0);
        store(&block->lane[LANE_U][i], at.re), store(&block->offset[0][i], at.re);
        store(&block->lane[LANE_V][i], at.im), store(&block->offset[1][i], at.im);
        store(&block->lane[LANE_X][i], at.re * of_julia);
        store(&block->lane[LANE_Y][i], at.im * of_julia);
        store(&block->lane[LANE_DX][i], splat(scene->pitch * of_julia));
        store(&block->lane[LANE_EY][i], splat(scene->pitch * of_julia));
        store(&block->lane[LANE_PRECISION][i], splat(1));
        store(&block->lane[LANE_SLOT][i], lane_numbers() + (double)i);
        max_dc = larger(max_dc, pick(lanes_below(i, count), norm(at.re, at.im), max_dc));
    }
    const double radius = MAX(sqrt(largest_lane(max_dc)), scene->pitch);
    block->active = block->count = count;
    block->cursor.exponent = scene->unit;
    block->cursor.max_delta = radius * of_julia;
    block->cursor.max_dc = scene->julia ? FLOATEXP_ZERO : floatexp_from(radius, 0, scene->unit);
    cursor_start(&block->cursor, scene->orbits->centre);
    if (block->cursor.tracing)
        start_checkpoints(block);
    return_maps_find(&block->maps, &block->cursor);
}

/* Lanes that leave the map may still be close together. The errors of later approximations are
 * shares of z, so they must then be smaller. */
INLINE void start_in_return_map(struct block *block)
{
    enum { SLACK = 4 }; /* in bits; few tolerances mean few series */
    block->active = 0;
    const struct return_map *map = &block->maps.map[block->maps.count - 1];
    const double precision = iterate_return_map(block, map, block->count);
    block->maps.count -= map->exponent < SELDOM_REACHED;
    block->cursor.tolerance += (int64_t)(ilogb(MAX(precision, DBL_EPSILON)) + 1) / SLACK * SLACK;
}

/* Rebases the whole block when:
 *
 * 1. the reference orbit has ended, or is near zero;
 * 2. over half of the lanes are rebased already, so that the vectors are thinly filled;
 * 3. some deltas have outgrown a series, and would keep the smaller ones from the next series.
 *
 * Cases 2 and 3 gain 1.6 times on shark17. */
INLINE void rebase_if_due(struct block *block, struct plan_end end)
{
    const struct cursor *cursor = &block->cursor;
    const bool ended = cursor_at_end(cursor);
    const bool thinned =
        end.needs_test && (end.watched || cursor->at % 64 == 0) && 2 * block->active < block->count;
    const bool outgrown = end.by_series && !cursor->exponent && cursor->max_delta > OUTGROWN;
    if (ended && cursor->segment->ending == ORBIT_SETTLES && cursor->goal == GOAL_ESCAPE) {
        flag_settled(block);
        block_drop(block);
    }
    if (ended || thinned || outgrown || end.near_zero) {
        const bool is_free = ended || (end.near_zero && cursor_is_resolved(cursor));
        rebase_all_but(block, is_free ? 0 : LEAST_REBASED);
        block_activate(block);
    }
}

/* Takes the active lanes on by the fastest means that serves, and flags those out of bounds. */
INLINE struct plan_end move_on(struct block *block, struct variant variant)
{
    struct step_plan plan;
    if (!variant.general && plan_watched_steps(&plan, &block->cursor)) {
        advance_watched(block, &plan, variant.derivative);
        return plan.end;
    }
    if (variant.general || !take_series(block, &plan.end, variant.derivative)) {
        plan_steps(&plan, &block->cursor, MOST_PLANNED);
        advance(block, &plan, variant);
    }
    test_lanes(block, plan.end.needs_test);
    return plan.end;
}

INLINE void run_block_as(struct block *block, struct variant variant)
{
    for (size_t moved = block->count; block->count;
         regroup(block, moved, variant), moved = block->active)
        while (block->active) {
            const struct plan_end end = move_on(block, variant);
            /* Lanes that left a watched plan are not at its end, where checkpoints are taken. */
            if (end.watched)
                block_end_or_rebase(block, true);
            if (block->cursor.tracing &&
                (end.after_long_bla || (block->unchecked += end.span) >= TRACE_WINDOW / 2.0))
                take_checkpoints(block, end.after_long_bla);
            if (!end.watched)
                block_end_or_rebase(block, false);
            if (block->cursor.max_count + cursor_steps(&block->cursor) >= block->cursor.limit)
                block_drop_late(block);
            rebase_if_due(block, end);
        }
}

OUTLINE void run_block(struct block *block)
{
    const bool derivative = block->scene->needs_derivative || block->cursor.goal != GOAL_ESCAPE;
    if (block->scene->quadratic && derivative)
        run_block_as(block, (struct variant){.derivative = true});
    else if (block->scene->quadratic)
        run_block_as(block, (struct variant){0});
    else if (derivative)
        run_block_as(block, (struct variant){.general = true, .derivative = true});
    else
        run_block_as(block, (struct variant){.general = true});
}

/* Past the handover, z is so large that the centre will do for c, and plain doubles go on from
 * there to the bailout. */
INLINE void finish_ends(const struct scene *scene, struct ends *ends)
{
    vec cx[CHAINS], cy[CHAINS];
    EACH_CHAIN (k) {
        cx[k] = splat(scene->julia ? scene->julia_re : scene->x);
        cy[k] = splat(scene->julia ? scene->julia_im : scene->y);
        ends->n[k] = pick(equal(ends->n[k], splat(0)), splat(INFINITY), ends->n[k]);
    }
    finish(scene, cx, cy, ends);
}

INLINE void load_ends(const struct block *block, size_t slot, struct ends *ends)
{
    EACH_CHAIN (k) {
        const size_t i = slot + k * LANES;
        ends->z[k] = (struct orbit_point){.x = load(&block->end[LANE_X][i]),
                                          .y = load(&block->end[LANE_Y][i]),
                                          .dx = load(&block->end[LANE_DX][i]),
                                          .dy = load(&block->end[LANE_DY][i]),
                                          .ex = load(&block->end[LANE_EX][i]),
                                          .ey = load(&block->end[LANE_EY][i])};
        ends->n[k] = load(&block->end[LANE_N][i]);
    }
    if (block->scene->needs_trace)
        trace_from_checkpoints(block, slot, ends);
    if (!block->scene->quadratic)
        finish_ends(block->scene, ends);
}

TARGET static void whole_block(const struct scene *scene, uint64_t first, size_t count,
                               unsigned char *tuples)
{
    struct block block;
    double period[BLOCK_SAMPLES] = {0}, multiplier[BLOCK_SAMPLES] = {0};
    start_block(&block, scene, first, count);
    if (block.maps.from_start)
        start_in_return_map(&block);
    run_block(&block);
    if (scene->needs_cycle)
        search_cycles(&block, run_block, period, multiplier);

    for (size_t at = 0; at < count; at += GROUP) {
        struct ends ends;
        load_ends(&block, at, &ends);
        memcpy(ends.period, period + at, sizeof ends.period);
        memcpy(ends.multiplier, multiplier + at, sizeof ends.multiplier);
        write_tuples(scene, &ends, first + at, NULL, MIN(count - at, GROUP),
                     tuples + at * scene->layout.depth);
    }
    orbit_reader_close(&block.reader);
}

/* An engine, as scene.h has it. */
static inline void deep(const struct scene *scene, uint64_t first, size_t count,
                        unsigned char *tuples)
{
    run_blocks(whole_block, scene, first, count, tuples);
}
