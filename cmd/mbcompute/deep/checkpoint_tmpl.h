/*
 * Tracing every step of a deep orbit would cost more than perturbing it, and would rule out BLA. So
 * each lane keeps two checkpoints, the older of them at least a trace window back. Once the lane
 * has escaped, trace_tmpl.h makes its trace from there.
 */
#pragma once

#include "cmd/mbcompute/deep/perturbation_tmpl.h"

/* A lane that has just passed a whole window by BLA was so near to the reference that it has the
 * same trace there, and needs no earlier checkpoint. */
OUTLINE void take_checkpoints(struct block *block, bool after_long_bla)
{
    const double unit = power_of_2(block->cursor.exponent);
    vec now[CHECKPOINT_FACTS] = {
        [CHECKPOINT_PLACE] =
            splat(cursor_steps(&block->cursor) * MOST_ORBITS + block->cursor.orbit)};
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

/* The same for one rebased lane that has just passed a period of the orbit of zero, which ends at
 * the point Z. Both are in the lane's unit. */
INLINE void take_checkpoint_after_period(struct block *block, size_t i, uint64_t period, double z_x,
                                         double z_y)
{
    const double unit = power_of_2((int64_t)block->lane[LANE_EXPONENT][i]);
    const double now[CHECKPOINT_FACTS] = {[CHECKPOINT_X] = (block->lane[LANE_X][i] - z_x) * unit,
                                          [CHECKPOINT_Y] = (block->lane[LANE_Y][i] - z_y) * unit,
                                          [CHECKPOINT_N] = block->lane[LANE_N][i],
                                          [CHECKPOINT_PLACE] = (double)period * MOST_ORBITS};
    for (int fact = 0; fact < CHECKPOINT_FACTS; fact++)
        block->lane[LANE_NEWER + fact][i] = block->lane[LANE_OLDER + fact][i] = now[fact];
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
