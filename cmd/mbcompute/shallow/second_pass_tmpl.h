/* The second pass: orbits of known length are iterated again, with their derivative and trace. */
#pragma once

#include "cmd/mbcompute/channel/finish_tmpl.h"
#include "cmd/mbcompute/channel/tuples_tmpl.h"
#include "cmd/mbcompute/shallow/cycle_tmpl.h"
#include "cmd/mbcompute/shallow/pair_walk_tmpl.h"
#include "cmd/mbcompute/shallow/passes.h"

/* Takes each lane through its own number of steps, from z(n). */
INLINE void walk(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                 struct orbit_point points[CHAINS], uint64_t n, const vec steps[CHAINS],
                 const bool trace, struct variant variant)
{
    vec most = steps[0], fewest = -steps[0];
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k) {
        most = larger(most, steps[k]), fewest = larger(fewest, -steps[k]);
        z[k] = points[k];
    }
    const uint64_t by_all = (uint64_t)-largest_lane(fewest), by_any = (uint64_t)largest_lane(most);
    const vec dc = derivative_of_c(scene);
    for (uint64_t taken = 0, stop = by_all;; stop++) {
        for (; taken < stop; taken++) {
            if (trace)
                add_to_trace(scene, z);
            step_at(&scene->formula, n + taken, z, cx, cy, dc, variant);
        }
        EACH_CHAIN (k) {
            const mask arrived = equal(steps[k], splat((double)stop));
            if (lane_bits(arrived))
                points[k] = pick_point(arrived, z[k], points[k]);
        }
        if (stop == by_any)
            return;
    }
}

/* Only the last steps are traced. The trace leaves out z(0), and starts at phase 1 in all lanes. */
INLINE void repeat_orbits_as(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                             struct ends *ends, struct variant variant)
{
    const double window = scene->wants[CHANNEL_STRIPE] ? TRACE_WINDOW : TRAP_WINDOW;
    vec untraced[CHAINS], traced[CHAINS];
    EACH_CHAIN (k) {
        const vec early = larger(ends->n[k] - (window + 1), splat(0));
        const vec start =
            early + 1 -
            (variant.general ? modulo(early, formula_length(&scene->formula)) : splat(0));
        untraced[k] = scene->needs_trace ? smaller(start, ends->n[k]) : ends->n[k];
        traced[k] = ends->n[k] - untraced[k];
    }
    if (variant.general || !variant.derivative)
        walk(scene, cx, cy, ends->z, 0, untraced, false, variant);
    else
        walk_pairs(scene, cx, cy, ends->z, untraced, false);
    if (!scene->needs_trace)
        return;
    if (variant.general || scene->threshold > FLT_MAX / 2)
        walk(scene, cx, cy, ends->z, 1, traced, true, variant);
    else
        walk_pairs(scene, cx, cy, ends->z, traced, true);
}

/* Takes the ends from step 0 to step n. */
OUTLINE void repeat_orbits(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                           struct ends *ends)
{
    if (scene->quadratic) {
        if (scene->needs_derivative)
            repeat_orbits_as(scene, cx, cy, ends, (struct variant){.derivative = true});
        else
            repeat_orbits_as(scene, cx, cy, ends, (struct variant){0});
        return;
    }
    EACH_CHAIN (k)
        ends->n[k] -= 1;
    if (scene->needs_derivative)
        repeat_orbits_as(scene, cx, cy, ends,
                         (struct variant){.general = true, .derivative = true});
    else
        repeat_orbits_as(scene, cx, cy, ends, (struct variant){.general = true});
    finish(scene, cx, cy, ends);
}

/* Spare lanes repeat the last sample. */
INLINE void second_pass_group(const struct scene *scene, const struct counted *samples, size_t at,
                              size_t count, unsigned char *tuples)
{
    const uint64_t col = samples->first % scene->grid.width,
                   row = samples->first / scene->grid.width;
    uint32_t slots[GROUP];
    double steps[GROUP];
    for (size_t i = 0; i < GROUP; i++) {
        slots[i] = samples->slots[at + MIN(i, count - 1)];
        steps[i] = samples->steps[slots[i]];
        __builtin_prefetch(tuples + (size_t)slots[i] * scene->layout.depth, 1);
    }
    struct ends ends;
    vec cx[CHAINS], cy[CHAINS];
    EACH_CHAIN (k) {
        const struct points place =
            grid_points(&scene->grid, load_u32(slots + k * LANES) + (double)col, (double)row,
                        scene->x, scene->y);
        start_orbit(scene, place, &ends.z[k], &cx[k], &cy[k]);
        ends.n[k] = load(steps + k * LANES);
        ends.scale[k] = ends.period[k] = ends.multiplier[k] = splat(0);
    }
    if (at < samples->escaped)
        repeat_orbits(scene, cx, cy, &ends);
    else if (scene->needs_cycle)
        find_cycles(scene, cx, cy, &ends);
    write_tuples(scene, &ends, samples->first, slots, count, tuples);
}

TARGET static inline void second_pass(const struct scene *scene, const struct counted *samples,
                                      unsigned char *tuples)
{
    for (size_t at = 0, count; at < samples->count; at += count) {
        count = MIN((at < samples->escaped ? samples->escaped : samples->count) - at, GROUP);
        second_pass_group(scene, samples, at, count, tuples);
    }
}
