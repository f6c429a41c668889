/*
 * The second pass for z^2 + c, two chains at a time. Two chains stay in registers with their
 * derivatives, and make one vector of floats for the trace.
 *
 * Speed: this gains 1.3 times on spiral with stripes.
 */
#pragma once

#include "cmd/mbcompute/channel/trace_tmpl.h"

#include <assert.h>

struct pair {
    struct orbit_point z[2];
    vec cx[2], cy[2], dc;
    floats stripe, trap;
};

/* The stripe's sines are left to a loop of their own, as the steps would stall behind a root and a
 * division in a row. */
INLINE void pair_steps_as(struct pair *restrict pair, uint64_t steps, const bool stripes,
                          const bool traps)
{
    assert(!stripes || steps <= TRACE_WINDOW);
    struct orbit_point z[2];
    floats trap = pair->trap, height[TRACE_WINDOW], radius[TRACE_WINDOW];
    EACH (i, 2)
        copy_point(&z[i], &pair->z[i], true);
    for (uint64_t n = 0; n < steps; n++) {
        const floats x = to_floats(z[0].x, z[1].x), y = to_floats(z[0].y, z[1].y);
        EACH (i, 2)
            z[i] = quadratic_step(z[i], pair->cx[i], pair->cy[i], pair->dc, true);
        if (stripes)
            height[n] = y, radius[n] = radius_floats(x, y);
        if (traps)
            trap = next_trap(trap, x, y);
    }
    EACH (i, 2)
        copy_point(&pair->z[i], &z[i], true);
    pair->trap = trap;
    for (uint64_t n = 0; stripes && n < steps; n++)
        pair->stripe = next_stripe(pair->stripe, height[n] / radius[n]);
}

OUTLINE void pair_steps(const struct scene *scene, struct pair *pair, uint64_t steps, bool trace)
{
    if (!trace)
        pair_steps_as(pair, steps, false, false);
    else if (!scene->wants[CHANNEL_TRAP])
        pair_steps_as(pair, steps, true, false);
    else if (!scene->wants[CHANNEL_STRIPE])
        pair_steps_as(pair, steps, false, true);
    else
        pair_steps_as(pair, steps, true, true);
}

/* Takes each lane through its own number of steps. A trace starts empty. */
INLINE void walk_pairs(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                       struct orbit_point points[CHAINS], const vec steps[CHAINS], const bool trace)
{
    struct pair pair;
    pair.dc = derivative_of_c(scene);
    for (size_t p = 0; p < PAIRS; p++) {
        const size_t chain[2] = {2 * p, partner(p)};
        EACH (i, 2) {
            copy_point(&pair.z[i], &points[chain[i]], true);
            pair.cx[i] = cx[chain[i]], pair.cy[i] = cy[chain[i]];
        }
        pair.stripe = pair.trap = (floats){0};
        floats stripe = {0}, trap = {0};
        double taken = -largest_lane(larger(-steps[chain[0]], -steps[chain[1]]));
        pair_steps(scene, &pair, (uint64_t)taken, trace);
        for (size_t left = 2 * (size_t)LANES;; taken++) {
            EACH (i, 2) {
                const mask arrived = equal(steps[chain[i]], splat(taken));
                const struct orbit_point z = pick_point(arrived, pair.z[i], points[chain[i]]);
                copy_point(&points[chain[i]], &z, true);
                left -= count_lanes(arrived);
            }
            if (trace) {
                const words arrived = floats_of_pair(steps, p) == (float)taken;
                stripe = pick_floats(arrived, pair.stripe, stripe);
                trap = pick_floats(arrived, pair.trap, trap);
            }
            if (!left)
                break;
            pair_steps(scene, &pair, 1, trace);
        }
        if (trace)
            EACH (i, 2) {
                points[chain[i]].stripe = half_of(stripe, i);
                points[chain[i]].trap = half_of(trap, i);
            }
    }
}
