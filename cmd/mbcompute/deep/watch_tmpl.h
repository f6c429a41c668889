/*
 * Testing for lanes that are out of bounds: they have escaped, or are so near zero that they must
 * be rebased. The test comes after a plan, or at every step of a watched plan.
 *
 * Speed: watched plans gain 2.3 times on 1e50.
 */
#pragma once

#include "cmd/mbcompute/deep/perturbation_tmpl.h"

/* With a test at every step, fewer chains hide the latency, and more would not fit in registers. */
enum { WATCHED_CHAINS = 3, WATCHED_GROUP = WATCHED_CHAINS * LANES };
#define EACH_WATCHED(k) _Pragma("GCC unroll 3") for (size_t k = 0; (k) < WATCHED_CHAINS; (k)++)

_Static_assert(BLOCK_SAMPLES % WATCHED_GROUP == 0, "a block is whole groups");

/* Z, and the range of |z|^2, in the units of d. */
struct bounds {
    double x, y, least, most;
};

INLINE struct bounds bounds_at(const struct cursor *cursor, bool needs_test)
{
    struct bounds bounds = {.most = needs_test && !cursor->exponent ? cursor->scene->handover
                                                                    : INFINITY};
    if (needs_test)
        cursor_point(cursor, &bounds.x, &bounds.y);
    bounds.least = (bounds.x * bounds.x + bounds.y * bounds.y) * cursor->scene->cancellation;
    return bounds;
}

INLINE mask is_within(vec x, vec y, struct bounds bounds)
{
    const vec size = norm(x + bounds.x, y + bounds.y);
    return at_most(splat(bounds.least), size) & at_most(size, splat(bounds.most));
}

/* After a plan, flags the lanes out of bounds, and measures max_delta for the others. */
OUTLINE void test_lanes(struct block *block, bool needs_test)
{
    const struct bounds bounds = bounds_at(&block->cursor, needs_test);
    const size_t active = block->active;
    vec max_delta = splat(0);
    for (size_t i = 0; i < active; i += LANES) {
        const vec x = load(&block->lane[LANE_X][i]), y = load(&block->lane[LANE_Y][i]);
        const mask used = lanes_below(i, active), within = is_within(x, y, bounds);
        if (lane_bits(used & (mask)~within))
            flag_lanes(block, i, used & (mask)~within);
        max_delta = larger(max_delta, pick(used & within, taxicab(x, y), splat(0)));
    }
    block->cursor.max_delta = largest_lane(max_delta);
}

/* A lane that goes out of bounds is stored as it was then. Returns max_delta of the others. */
INLINE vec watch_group(struct block *restrict block, const struct step_plan *restrict plan,
                       const struct bounds *bounds, size_t at, struct variant variant)
{
    const struct points add_d = {splat(plan->unit * block->pitch), splat(0)};
    struct orbit_point d[WATCHED_CHAINS];
    struct points dc[WATCHED_CHAINS];
    mask gone[WATCHED_CHAINS];
    EACH_WATCHED (k) {
        const size_t i = at + k * LANES;
        d[k] = load_delta(block, i);
        dc[k] = load_scaled(block, LANE_U, i, plan->unit);
        gone[k] = (mask)~lanes_below(i, block->active);
    }
    for (size_t step = 0; step < plan->count; step++)
        EACH_WATCHED (k) {
            d[k] = perturb(d[k], &plan->step[step], dc[k], add_d, true, variant.derivative);
            const mask leaves = (mask) ~(is_within(d[k].x, d[k].y, bounds[step]) | gone[k]);
            if (__builtin_expect(lane_bits(leaves) != 0, false)) {
                const size_t i = at + k * LANES;
                store_delta(block, i, leaves, d[k], variant);
                store_where(&block->early[i], leaves, splat((double)(plan->count - 1 - step)));
                flag_lanes(block, i, leaves);
                gone[k] |= leaves;
            }
        }
    vec max_delta = splat(0);
    EACH_WATCHED (k) {
        store_delta(block, at + k * LANES, (mask)~gone[k], d[k], variant);
        max_delta = larger(max_delta, pick(gone[k], splat(0), taxicab(d[k].x, d[k].y)));
    }
    return max_delta;
}

OUTLINE void advance_watched(struct block *block, const struct step_plan *plan, bool derivative)
{
    struct bounds bounds[MOST_WATCHED];
    struct cursor then = block->cursor;
    for (size_t step = plan->count; step--; then.at--)
        bounds[step] = bounds_at(&then, true);
    vec max_delta = splat(0);
    for (size_t at = 0; at < block->active; at += WATCHED_GROUP)
        max_delta = larger(
            max_delta,
            derivative ? watch_group(block, plan, bounds, at, (struct variant){.derivative = true})
                       : watch_group(block, plan, bounds, at, (struct variant){0}));
    block->cursor.max_delta = largest_lane(max_delta);
}
