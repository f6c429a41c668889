/* Between passes: checking the rebased lanes, and starting the smallest on the critical orbit. */
#pragma once

#include "cmd/mbcompute/deep/rebase_tmpl.h"

/* Binary exponents. The width is that of a class after a step has raised it to the power. */
enum { WIDEST_CLASS = 400, NO_CLASS_ABOVE = -8 };

INLINE void scale_lanes(struct perturbed *block, size_t i, mask which, vec scale,
                        struct variant variant)
{
#pragma GCC unroll 6
    for (int f = 0; f < scaled_count(variant); f++) {
        double *fact = &block->lane[scaled_facts[f]][i];
        store_where(fact, which, load(fact) * scale);
    }
}

/* Gives each rebased z its own exponent. One far below the reference's precision becomes zero. */
INLINE void normalize(struct perturbed *block, size_t i, mask used, struct variant variant)
{
    const vec size = taxicab(load(&block->lane[LANE_X][i]), load(&block->lane[LANE_Y][i]));
    const vec own = binary_exponent(size);
    const vec exponent = load(&block->lane[LANE_EXPONENT][i]) + own;
    const vec floor = splat(-4.0 * (double)block->scene->reference->bits);
    const mask zero = at_most(exponent, floor) | equal(size, splat(0));
    scale_lanes(block, i, used, pick(zero, splat(0), powers_of_2(-own)), variant);
    store(&block->lane[LANE_EXPONENT][i], pick(zero, floor, exponent));
}

/* Brent's method. An orbit that creeps through a gap moves by about 1/k^2 in each of the k turns
 * that it takes, so the tolerance tightens until no such orbit could get out before the limit. */
INLINE mask periodicity_check(struct perturbed *block, size_t i)
{
    const enum lane_fact now[] = {LANE_X, LANE_Y, LANE_EXPONENT, LANE_N};
    vec value[4], change[4];
#pragma GCC unroll 4
    for (int f = 0; f < 4; f++) {
        value[f] = load(&block->lane[now[f]][i]);
        change[f] = value[f] - load(&block->lane[LANE_SAVED_X + f][i]);
    }
    const mask due = at_most(value[3], change[3] * 4);
#pragma GCC unroll 4
    for (int f = 0; f < 4; f++)
        store_where(&block->lane[LANE_SAVED_X + f][i], due, value[f]);

    const vec apart = taxicab(change[0], change[1]) + absolute(change[2]);
    const vec share = change[3] * (1.0 / block->scene->limit);
    const uint32_t length = block->scene->formula.count;
    const vec out_of_phase = length > 1 ? modulo(change[3], length) : splat(0);
    return at_most(splat(1), change[3]) & equal(out_of_phase, splat(0)) &
           at_most(apart, splat(CYCLE_TOLERANCE)) & at_most(apart, share * share);
}

INLINE mask is_at_goal(struct perturbed *block, size_t i)
{
    if (block->course.goal == GOAL_ESCAPE)
        return periodicity_check(block, i);
    const vec moved = load(&block->lane[LANE_N][i]) - load(&block->lane[LANE_SAVED_N][i]);
    return at_most(splat(block->course.goal == GOAL_REBASE ? 1 : INFINITY), moved);
}

/* Drops those of the first lanes that are inside the set or at their goal. */
INLINE void sift_rebased(struct perturbed *block, size_t count, struct variant variant)
{
    const vec last = splat(block->course.limit - 1);
    for (size_t i = 0; i < count; i += LANES) {
        const mask used = lanes_below(i, block->count);
        normalize(block, i, used, variant);
        const mask open =
            at_most(load(&block->lane[LANE_N][i]), last) & (mask)~is_at_goal(block, i);
        flag_lanes(block, i, used & (mask)~open);
    }
    perturbed_drop(block);
}

INLINE double least_exponent(const struct perturbed *block)
{
    vec deepest = splat(-INFINITY);
    for (size_t i = 0; i < block->count; i += LANES)
        deepest = larger(deepest, pick(lanes_below(i, block->count),
                                       -load(&block->lane[LANE_EXPONENT][i]), splat(-INFINITY)));
    return -largest_lane(deepest);
}

INLINE vec phases(const struct perturbed *block, size_t i)
{
    return modulo(load(&block->lane[LANE_N][i]) + load(&block->lane[LANE_PHASE][i]),
                  block->scene->formula.count);
}

/* The step of a hybrid that most lanes with exponents up to `most` wait for. */
INLINE uint32_t commonest_phase(const struct perturbed *block, double most)
{
    size_t waiting[MAX_HYBRID] = {0};
    uint32_t best = 0;
    for (size_t i = 0; i < block->count; i += LANES) {
        const mask small = lanes_below(i, block->count) &
                           at_most(load(&block->lane[LANE_EXPONENT][i]), splat(most));
        for (uint32_t phase = 0; phase < block->scene->formula.count; phase++) {
            waiting[phase] += count_lanes(small & equal(phases(block, i), splat(phase)));
        }
    }
    for (uint32_t phase = 1; phase < block->scene->formula.count; phase++)
        if (waiting[phase] > waiting[best])
            best = phase;
    return best;
}

/* The smallest start together: with larger ones they could skip less, or would underflow. Only
 * the first lanes have `moved` since the last time. */
INLINE void regroup(struct perturbed *block, size_t moved, struct variant variant)
{
    sift_rebased(block, MIN(moved, block->count), variant);
    if (!block->count)
        return;
    const double least = least_exponent(block);
    const double width = (double)WIDEST_CLASS / formula_highest_power(&block->scene->formula);
    const double most = least > NO_CLASS_ABOVE ? INFINITY : MIN(least / 2, least + width);
    const bool hybrid = variant.general && block->scene->formula.count > 1;
    const uint32_t phase = hybrid ? commonest_phase(block, most) : 0;
    block->course.exponent = least > PLAIN_EXPONENT ? 0 : (int64_t)least;

    vec reach = splat(0), latest = splat(0);
    for (size_t i = 0; i < block->count; i += LANES) {
        const vec exponent = load(&block->lane[LANE_EXPONENT][i]);
        const mask used = lanes_below(i, block->count);
        mask goes = used & at_most(exponent, splat(most));
        if (hybrid)
            goes &= equal(phases(block, i), splat(phase));
        if (!lane_bits(goes))
            continue;
        flag_lanes(block, i, goes);
        scale_lanes(block, i, goes, powers_of_2(exponent - (double)block->course.exponent),
                    variant);
        const vec size = taxicab(load(&block->lane[LANE_X][i]), load(&block->lane[LANE_Y][i]));
        reach = larger(reach, pick(goes, size, reach));
        latest = larger(latest, pick(goes, load(&block->lane[LANE_N][i]), latest));
    }
    perturbed_activate(block);
    block->course.reach = largest_lane(reach);
    block->course.latest = largest_lane(latest);
    course_start(&block->course, block->scene->reference->critical[phase], phase);
    block->unchecked = TRACE_WINDOW;
}
