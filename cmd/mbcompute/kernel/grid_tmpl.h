/* Where samples lie, a vector at a time. */
#pragma once

#include "cmd/mbcompute/scene.h"

struct points {
    vec re, im;
};

/* The lanes from `at` on that are below `end`. */
INLINE mask lanes_below(size_t at, size_t end)
{
    return at_most(lane_numbers() + (double)(at + 1), splat((double)end));
}

/* The places of the samples from (col, row) on, measured from (x, y). `col` may be past the end
 * of the row: it wraps into the next ones. */
INLINE struct points grid_points(const struct grid *grid, double col, double row, double x,
                                 double y)
{
    const vec cols = lane_numbers() + col;
    const vec wraps = (mul_add(cols + 0.5, splat(1.0 / grid->width), splat(-0.5)) + INTEGER_SHIFT) -
                      INTEGER_SHIFT;
    const vec u = neg_mul_add(wraps, splat(grid->width), cols + grid->first_u);
    const vec v = wraps + (row + grid->first_v);
    return (struct points){
        mul_add(u, splat(grid->across_re), mul_add(v, splat(grid->down_re), splat(x))),
        mul_add(u, splat(grid->across_im), mul_add(v, splat(grid->down_im), splat(y)))};
}
