/*
 * Regrouping, when no lane is active. The rebased lanes are checked for cycles, and then one class
 * of them starts along the orbit of zero. A class is the smallest lanes, and those near them in
 * size.
 *
 * Speed: the check for cycles gains 2.6 times on a small copy with a high limit.
 */
#pragma once

#include "cmd/mbcompute/deep/return_map_tmpl.h"

/* In binary exponents: the most that the sizes in a class may differ by after a step has raised
 * them to the power, and the size above which all lanes are of one class. */
enum { WIDEST_CLASS = 400, NO_CLASS_ABOVE = -8 };

INLINE void scale_lanes(struct block *block, size_t i, mask which, vec scale,
                        struct variant variant)
{
#pragma GCC unroll 6
    for (int f = 0; f < scaled_count(variant); f++) {
        double *fact = &block->lane[scaled_facts[f]][i];
        store_where(fact, which, load(fact) * scale);
    }
}

/* Gives each rebased z its own exponent. One far below the reference's precision becomes zero. */
INLINE void normalize(struct block *block, size_t i, mask used, struct variant variant)
{
    const vec size = taxicab(load(&block->lane[LANE_X][i]), load(&block->lane[LANE_Y][i]));
    const vec own = binary_exponent(size);
    const vec exponent = load(&block->lane[LANE_EXPONENT][i]) + own;
    const vec floor = splat(-4.0 * (double)block->scene->orbits->bits);
    const mask zero = at_most(exponent, floor) | equal(size, splat(0));
    scale_lanes(block, i, used, pick(zero, splat(0), powers_of_2(-own)), variant);
    store(&block->lane[LANE_EXPONENT][i], pick(zero, floor, exponent));
}

/* Brent's method. An orbit can also creep through a narrow gap and then escape. If that takes k
 * periods, it moves by about 1/k^2 in each, so the tolerance is kept too tight for any orbit that
 * could get through before the limit. */
INLINE mask periodicity_check(struct block *block, size_t i)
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
    const vec share = change[3] * (1 / (double)block->scene->limit);
    const uint32_t length = formula_length(&block->scene->formula);
    const vec out_of_phase = length > 1 ? modulo(change[3], length) : splat(0);
    return at_most(splat(1), change[3]) & equal(out_of_phase, splat(0)) &
           at_most(apart, splat(CYCLE_TOLERANCE)) & at_most(apart, share * share);
}

INLINE mask is_at_goal(struct block *block, size_t i)
{
    if (block->cursor.goal == GOAL_ESCAPE)
        return periodicity_check(block, i);
    const vec moved = load(&block->lane[LANE_N][i]) - load(&block->lane[LANE_SAVED_N][i]);
    return at_most(splat(block->cursor.goal == GOAL_REBASE ? 1 : INFINITY), moved);
}

/* Checks the first `count` lanes, and drops those that are inside the set or at their goal. */
INLINE void sift_rebased(struct block *block, size_t count, struct variant variant)
{
    const vec last = splat(block->cursor.limit - 1);
    for (size_t i = 0; i < count; i += LANES) {
        const mask used = lanes_below(i, block->count);
        normalize(block, i, used, variant);
        const mask open =
            at_most(load(&block->lane[LANE_N][i]), last) & (mask)~is_at_goal(block, i);
        flag_lanes(block, i, used & (mask)~open);
    }
    block_drop(block);
}

INLINE double least_exponent(const struct block *block)
{
    vec deepest = splat(-INFINITY);
    for (size_t i = 0; i < block->count; i += LANES)
        deepest = larger(deepest, pick(lanes_below(i, block->count),
                                       -load(&block->lane[LANE_EXPONENT][i]), splat(-INFINITY)));
    return -largest_lane(deepest);
}

INLINE vec phases(const struct block *block, size_t i)
{
    return modulo(load(&block->lane[LANE_N][i]) + load(&block->lane[LANE_PHASE][i]),
                  formula_length(&block->scene->formula));
}

/* The step of a hybrid that most lanes with exponents up to `most` wait for. */
INLINE uint32_t commonest_phase(const struct block *block, double most)
{
    size_t waiting[MAX_HYBRID] = {0};
    uint32_t best = 0;
    for (size_t i = 0; i < block->count; i += LANES) {
        const mask small = lanes_below(i, block->count) &
                           at_most(load(&block->lane[LANE_EXPONENT][i]), splat(most));
        for (uint32_t phase = 0; phase < formula_length(&block->scene->formula); phase++) {
            waiting[phase] += count_lanes(small & equal(phases(block, i), splat(phase)));
        }
    }
    for (uint32_t phase = 1; phase < formula_length(&block->scene->formula); phase++)
        if (waiting[phase] > waiting[best])
            best = phase;
    return best;
}

/* Small lanes start apart from large ones. Together they could take fewer BLA steps, and the small
 * lanes might underflow. Only the first `moved` lanes have changed since the last call. */
INLINE void regroup(struct block *block, size_t moved, struct variant variant)
{
    moved = MIN(moved, block->count);
    for (size_t i = block->maps.count; !variant.general && i--;)
        iterate_return_map(block, &block->maps.map[i], moved);
    sift_rebased(block, moved, variant);
    if (!block->count)
        return;
    const double least = least_exponent(block);
    const double width = (double)WIDEST_CLASS / formula_highest_power(&block->scene->formula);
    const double most = least > NO_CLASS_ABOVE ? INFINITY : MIN(least / 2, least + width);
    const bool hybrid = variant.general && formula_length(&block->scene->formula) > 1;
    const uint32_t phase = hybrid ? commonest_phase(block, most) : 0;
    block->cursor.exponent = least > PLAIN_EXPONENT ? 0 : (int64_t)least;

    vec max_delta = splat(0), max_count = splat(0);
    for (size_t i = 0; i < block->count; i += LANES) {
        const vec exponent = load(&block->lane[LANE_EXPONENT][i]);
        const mask used = lanes_below(i, block->count);
        mask goes = used & at_most(exponent, splat(most));
        if (hybrid)
            goes &= equal(phases(block, i), splat(phase));
        if (!lane_bits(goes))
            continue;
        flag_lanes(block, i, goes);
        scale_lanes(block, i, goes, powers_of_2(exponent - (double)block->cursor.exponent),
                    variant);
        const vec size = taxicab(load(&block->lane[LANE_X][i]), load(&block->lane[LANE_Y][i]));
        max_delta = larger(max_delta, pick(goes, size, max_delta));
        max_count = larger(max_count, pick(goes, load(&block->lane[LANE_N][i]), max_count));
    }
    block_activate(block);
    block->cursor.max_delta = largest_lane(max_delta);
    block->cursor.max_count = largest_lane(max_count);
    cursor_start(&block->cursor, phase);
    block->unchecked = TRACE_WINDOW;
}
