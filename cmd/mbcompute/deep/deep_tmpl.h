/* The kernel for views beyond the reach of doubles: perturbation, a block at a time. */
#pragma once

#include "cmd/mbcompute/deep/checkpoint_tmpl.h"
#include "cmd/mbcompute/deep/cycle_search.h"
#include "cmd/mbcompute/deep/regroup_tmpl.h"
#include "cmd/mbcompute/deep/replay_tmpl.h"
#include "cmd/mbcompute/deep/series_tmpl.h"
#include "cmd/mbcompute/deep/watch_tmpl.h"
#include "cmd/mbcompute/kernel/finish_tmpl.h"
#include "cmd/mbcompute/kernel/tuples_tmpl.h"

/* Rebasing rounds d to the precision of Z, so a lane that would be left with a smaller share of
 * its precision stays. */
#define LEAST_REBASED 0x1p-12

/* A series that ends with such a reach has little left to give. */
#define OUTGROWN 0x1p-11

/* Near a small copy, lanes are rebased at each turn of its period, and need checking less often. */
enum { TURNS_TO_REGROUP = 8 };

_Static_assert(BLOCK % GROUP == 0, "a block is whole groups");

INLINE void start_block(struct perturbed *block, const struct scene *scene, uint64_t first,
                        size_t count)
{
    const uint64_t col = first % scene->grid.width, row = first / scene->grid.width;
    const double of_julia = scene->julia;
    perturbed_init(block, scene);

    vec spread = splat(0);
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
        spread = larger(spread, pick(lanes_below(i, count), norm(at.re, at.im), spread));
    }
    const double radius = MAX(sqrt(largest_lane(spread)), scene->pitch);
    block->active = block->count = count;
    block->course.exponent = scene->unit;
    block->course.reach = radius * of_julia;
    block->course.spread = scene->julia ? WIDE_ZERO : wide_from(radius, 0, scene->unit);
    course_start(&block->course, scene->reference->centre, 0);
    if (block->course.tracing)
        start_checkpoints(block);
}

/* All rebase where the orbit ends or nears zero, and when most are rebased, to keep lanes full. So
 * do those that have outgrown a series, lest they keep the smaller from the next. */
INLINE void rebase_if_due(struct perturbed *block, struct plan_end end)
{
    const struct course *course = &block->course;
    const bool ended = course_at_end(course);
    const bool thinned =
        end.risky && (end.watched || course->at % 64 == 0) && 2 * block->active < block->count;
    const bool outgrown = end.by_series && !course->exponent && course->reach > OUTGROWN;
    if (ended && course->segment->ending == ORBIT_SETTLES && course->goal == GOAL_ESCAPE) {
        flag_settled(block);
        perturbed_drop(block);
    }
    const bool resolved = end.near_zero && course_is_resolved(course);
    if (resolved && !ended && course->goal == GOAL_ESCAPE && is_of_one_class(course) &&
        ++block->turns % TURNS_TO_REGROUP) {
        rebase_in_place(block);
    } else if (ended || thinned || outgrown || end.near_zero) {
        rebase_all_but(block, ended || resolved ? 0 : LEAST_REBASED);
        perturbed_activate(block);
    }
}

/* Takes the active lanes on by the fastest means that serves, and flags those out of bounds. */
INLINE struct plan_end move_on(struct perturbed *block, struct variant variant)
{
    struct step_plan plan;
    if (!variant.general && plan_watched_steps(&plan, &block->course)) {
        advance_watched(block, &plan, variant.derivative);
        return plan.end;
    }
    if (variant.general || !take_series(block, &plan.end, variant.derivative)) {
        plan_steps(&plan, &block->course, MOST_PLANNED);
        advance(block, &plan, variant);
    }
    test_lanes(block, plan.end.risky);
    return plan.end;
}

INLINE void run_block_as(struct perturbed *block, struct variant variant)
{
    for (size_t moved = block->count; block->count;
         regroup(block, moved, variant), moved = block->active)
        while (block->active) {
            const struct plan_end end = move_on(block, variant);
            /* Lanes that left a watched plan are not at its end, where checkpoints are taken. */
            if (end.watched)
                perturbed_end_or_rebase(block, true);
            if (block->course.tracing &&
                (end.skipped || (block->unchecked += end.span) >= TRACE_WINDOW / 2.0))
                take_checkpoints(block, end.skipped);
            if (!end.watched)
                perturbed_end_or_rebase(block, false);
            if (block->course.latest + course_steps(&block->course) >= block->course.limit)
                perturbed_drop_late(block);
            rebase_if_due(block, end);
        }
}

OUTLINE void run_block(struct perturbed *block)
{
    const bool derivative = block->scene->needs_derivative || block->course.goal != GOAL_ESCAPE;
    if (block->scene->quadratic && derivative)
        run_block_as(block, (struct variant){.derivative = true});
    else if (block->scene->quadratic)
        run_block_as(block, (struct variant){0});
    else if (derivative)
        run_block_as(block, (struct variant){.general = true, .derivative = true});
    else
        run_block_as(block, (struct variant){.general = true});
}

/* Past the handover, c is as good as the centre, and plain doubles go on to the bailout. */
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

INLINE void load_ends(const struct perturbed *block, size_t slot, struct ends *ends)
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
        replay_trace(block, slot, ends);
    if (!block->scene->quadratic)
        finish_ends(block->scene, ends);
}

TARGET static void deep(const struct scene *scene, uint64_t first, size_t count,
                        unsigned char *tuples)
{
    struct perturbed block;
    double period[BLOCK] = {0}, multiplier[BLOCK] = {0};
    start_block(&block, scene, first, count);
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
}
