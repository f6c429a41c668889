/*
 * Tracing every step of a deep orbit would cost more than perturbing it. So each lane keeps two
 * checkpoints, the older at least a window back, and its trace is made from there once it has
 * ended.
 */
#pragma once

#include "cmd/mbcompute/deep/perturbation_tmpl.h"
#include "cmd/mbcompute/kernel/trace_tmpl.h"

/* The trace of the reference's last window of steps, which is that of any lane that skipped them.
 */
INLINE struct orbit_point trace_of_reference(const struct perturbed *block)
{
    struct orbit_point z = {0};
    for (uint32_t back = TRACE_WINDOW; back; back--) {
        const bool earlier = back > block->course.at;
        const struct segment *segment =
            earlier ? block->course.segment->previous : block->course.segment;
        const uint32_t at = block->course.at + (earlier ? SEGMENT_STEPS : 0) - back;
        z.x = splat(segment->z[at].x), z.y = splat(segment->z[at].y);
        if (segment->start + at)
            z = with_trap(with_stripe(z));
    }
    return z;
}

/* After a skip of a whole window, no earlier checkpoint is needed. */
OUTLINE void take_checkpoints(struct perturbed *block, bool after_skip)
{
    const struct orbit_point trace =
        after_skip ? trace_of_reference(block) : (struct orbit_point){0};
    const double unit = power_of_2(block->course.exponent);
    vec now[CHECKPOINT_FACTS] = {[CHECKPOINT_SEGMENT] =
                                     (vec)((vec_bits){0} + (uintptr_t)block->course.segment),
                                 [CHECKPOINT_AT] = splat(block->course.at),
                                 [CHECKPOINT_STRIPE] = trace.stripe,
                                 [CHECKPOINT_TRAP] = trace.trap};
    for (size_t i = 0; i < block->active; i += LANES) {
        now[CHECKPOINT_N] = load(&block->lane[LANE_N][i]) + course_steps(&block->course);
        const vec age = now[CHECKPOINT_N] - load(&block->lane[LANE_NEWER + CHECKPOINT_N][i]);
        const mask due =
            lanes_below(i, block->active) & at_most(splat(after_skip ? 0 : TRACE_WINDOW), age);
        if (!lane_bits(due))
            continue;
        now[CHECKPOINT_X] = load(&block->lane[LANE_X][i]) * unit;
        now[CHECKPOINT_Y] = load(&block->lane[LANE_Y][i]) * unit;
#pragma GCC unroll 8
        for (int fact = 0; fact < CHECKPOINT_FACTS; fact++) {
            double *newer = &block->lane[LANE_NEWER + fact][i];
            store_where(&block->lane[LANE_OLDER + fact][i], due,
                        after_skip ? now[fact] : load(newer));
            store_where(newer, due, now[fact]);
        }
    }
    block->unchecked = 0;
}

/* Both are at the start, where a trace is empty. */
INLINE void start_checkpoints(struct perturbed *block)
{
    for (size_t i = 0; i < block->count; i += LANES)
        store(&block->lane[LANE_NEWER + CHECKPOINT_N][i], splat(-TRACE_WINDOW));
    take_checkpoints(block, false);
    memcpy(block->lane[LANE_OLDER], block->lane[LANE_NEWER],
           CHECKPOINT_FACTS * sizeof *block->lane);
}
