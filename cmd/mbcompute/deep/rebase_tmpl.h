/*
 * Rebasing all the active lanes of a block at once.
 *
 * Speed: doing so wherever the reference orbit is near zero gains 2.8 times on 1e1086.
 * Ending the lanes that are on the reference's cycle gains 2.2 times deep inside the Burning Ship.
 */
#pragma once

#include "cmd/mbcompute/deep/perturbation_tmpl.h"

/* A z that comes back this closely, as a share of its size, is in an attracting cycle. */
#define CYCLE_TOLERANCE 0x1p-40

/* Flags the active lanes that are on the reference's attracting cycle. */
INLINE void flag_settled(struct block *block)
{
    double x, y;
    cursor_point(&block->cursor, &x, &y);
    const vec close = splat((fabs(x) + fabs(y)) * CYCLE_TOLERANCE - DBL_MIN);
    for (size_t i = 0; i < block->active; i += LANES) {
        const vec own = taxicab(load(&block->lane[LANE_X][i]), load(&block->lane[LANE_Y][i]));
        flag_lanes(block, i, lanes_below(i, block->active) & at_most(own, close));
    }
}

/* Rebases the active lanes. A lane that would be left with less than this share of its precision is
 * flagged instead, unless it would lose only one bit. */
INLINE void rebase_all_but(struct block *block, double share)
{
    double x, y;
    cursor_point(&block->cursor, &x, &y);
    const vec steps = splat(cursor_steps(&block->cursor)),
              exponent = splat((double)block->cursor.exponent);
    vec max_delta = splat(0);
    for (size_t i = 0; i < block->active; i += LANES) {
        const vec dx = load(&block->lane[LANE_X][i]), dy = load(&block->lane[LANE_Y][i]);
        const vec own = taxicab(dx, dy), whole = taxicab(dx + x, dy + y);
        const vec kept = load(&block->lane[LANE_PRECISION][i]);
        const mask used = lanes_below(i, block->active);
        const mask stays = at_most(own * larger(kept, splat(2 * share)), whole * share - DBL_MIN);
        const mask goes = used & (mask)~stays;
        flag_lanes(block, i, used & stays);
        max_delta = larger(max_delta, only(used & stays, own));
        store_where(&block->lane[LANE_X][i], goes, dx + x);
        store_where(&block->lane[LANE_Y][i], goes, dy + y);
        store_where(&block->lane[LANE_N][i], goes, load(&block->lane[LANE_N][i]) + steps);
        store_where(&block->lane[LANE_EXPONENT][i], goes, exponent);
        store_where(&block->lane[LANE_PRECISION][i], goes,
                    smaller(kept * own / (whole + DBL_MIN), splat(1)));
    }
    /* A unit that suited the lanes that have left could make the next step underflow. */
    block->cursor.max_delta = largest_lane(max_delta);
}
