/*
 * Tracing every step of a deep orbit would cost more than perturbing it, and would rule out BLA. So
 * each lane keeps two checkpoints, the older of them at least a trace window back. Once the lane
 * has escaped, trace_tmpl.h makes its trace from there.
 */
#pragma once

#include "cmd/mbcompute/channel/trace_tmpl.h"
#include "cmd/mbcompute/deep/perturbation_tmpl.h"

/* The trace of the reference's last window of steps. A lane that passed those steps by BLA was so
 * near to the reference that it has the same trace. */
INLINE struct orbit_point trace_of_reference(const struct cursor *cursor)
{
    const uint64_t now = cursor->segment->start + cursor->at;
    assert(now >= TRACE_WINDOW);
    const struct segment *earlier =
        reference_orbit_segment(cursor->segment->orbit, now - TRACE_WINDOW, cursor->scene->limit);
    struct orbit_point z = {0};
    for (uint64_t n = MAX(now - TRACE_WINDOW, 1); n < now; n++) {
        const struct segment *segment = n < cursor->segment->start ? earlier : cursor->segment;
        z.x = splat(segment->z[n - segment->start].x),
        z.y = splat(segment->z[n - segment->start].y);
        z = with_trap(with_stripe(z));
    }
    return z;
}

/* After a long BLA step the trace so far is known, so no earlier checkpoint is needed. */
OUTLINE void take_checkpoints(struct block *block, bool after_long_bla)
{
    const struct orbit_point trace =
        after_long_bla ? trace_of_reference(&block->cursor) : (struct orbit_point){0};
    const double unit = power_of_2(block->cursor.exponent);
    vec now[CHECKPOINT_FACTS] = {[CHECKPOINT_ORBIT] = splat(block->cursor.orbit),
                                 [CHECKPOINT_STEP] = splat(cursor_steps(&block->cursor)),
                                 [CHECKPOINT_STRIPE] = trace.stripe,
                                 [CHECKPOINT_TRAP] = trace.trap};
    for (size_t i = 0; i < block->active; i += LANES) {
        now[CHECKPOINT_N] = load(&block->lane[LANE_N][i]) + cursor_steps(&block->cursor);
        const vec age = now[CHECKPOINT_N] - load(&block->lane[LANE_NEWER + CHECKPOINT_N][i]);
        const mask due =
            lanes_below(i, block->active) & at_most(splat(after_long_bla ? 0 : TRACE_WINDOW), age);
        if (!lane_bits(due))
            continue;
        now[CHECKPOINT_X] = load(&block->lane[LANE_X][i]) * unit;
        now[CHECKPOINT_Y] = load(&block->lane[LANE_Y][i]) * unit;
#pragma GCC unroll 8
        for (int fact = 0; fact < CHECKPOINT_FACTS; fact++) {
            double *newer = &block->lane[LANE_NEWER + fact][i];
            store_where(&block->lane[LANE_OLDER + fact][i], due,
                        after_long_bla ? now[fact] : load(newer));
            store_where(newer, due, now[fact]);
        }
    }
    block->unchecked = 0;
}

/* Both checkpoints are at the start, where a trace is empty. */
INLINE void start_checkpoints(struct block *block)
{
    for (size_t i = 0; i < block->count; i += LANES)
        store(&block->lane[LANE_NEWER + CHECKPOINT_N][i], splat(-TRACE_WINDOW));
    take_checkpoints(block, false);
    memcpy(block->lane[LANE_OLDER], block->lane[LANE_NEWER],
           CHECKPOINT_FACTS * sizeof *block->lane);
}
