/*
 * Where samples lie, a vector at a time.
 *
 * Speed: a group in one straight row takes a short way, which gains 1.1 times in a view inside the
 * cardioid.
 */
#pragma once

#include "cmd/mbcompute/scene/scene.h"
#include "cmd/mbcompute/simd/functions_tmpl.h"

/* The lanes from `at` on that are below `end`. */
INLINE mask lanes_below(size_t at, size_t end)
{
    return at_most(lane_numbers() + (double)(at + 1), splat((double)end));
}

/* A sample's column and row, from the middle of the grid. */
struct cells {
    vec u, v;
};

/* `cols` may be past the end of the row: they wrap into the next ones. */
INLINE struct cells grid_cells(const struct grid *grid, vec cols, double row)
{
    const vec wraps = nearest_whole(mul_add(cols + 0.5, splat(1.0 / grid->width), splat(-0.5)));
    return (struct cells){.u = neg_mul_add(wraps, splat(grid->width), cols + grid->first_u),
                          .v = wraps + (row + grid->first_v)};
}

/* The hash is the finalizer of SplitMix64, on the column and the row. */
INLINE struct cells jittered(const struct grid *grid, struct cells at)
{
    vec_bits hash = (vec_bits)(at.u - grid->first_u + INTEGER_SHIFT) << 32 ^
                    (vec_bits)(at.v - grid->first_v + INTEGER_SHIFT);
    hash = (hash ^ hash >> 30) * 0xbf58476d1ce4e5b9;
    hash = (hash ^ hash >> 27) * 0x94d049bb133111eb;
    hash ^= hash >> 31;
    const vec_bits one = (vec_bits)splat(1);
    at.u += (vec)(hash >> 44 << 32 | one) - 1.5;
    at.v += (vec)(hash << 44 >> 12 | one) - 1.5;
    return at;
}

/* How many times the pitch the samples of these rows of an exponential map lie apart. */
INLINE vec exp_map_scale(const struct grid *grid, vec v)
{
    return binary_power((0.5 - v * (1.0 / grid->height)) * grid->octaves);
}

/* Columns go clockwise from the right, so that shapes are not mirrored. */
OUTLINE struct cells warped(const struct grid *grid, struct cells at)
{
    if (grid->jitter)
        at = jittered(grid, at);
    if (grid->octaves == 0)
        return at;
    vec cosine, sine;
    cosine_and_sine(at.u * (1.0 / grid->width), &cosine, &sine);
    const vec radius = exp_map_scale(grid, at.v) * -grid->inner_radius;
    return (struct cells){.u = radius * cosine, .v = radius * sine};
}

INLINE struct points place_of(const struct grid *grid, struct cells at, double x, double y)
{
    return (struct points){
        mul_add(at.u, splat(grid->across_re), mul_add(at.v, splat(grid->down_re), splat(x))),
        mul_add(at.u, splat(grid->across_im), mul_add(at.v, splat(grid->down_im), splat(y)))};
}

INLINE bool is_warped(const struct grid *grid)
{
    return __builtin_expect(grid->jitter || grid->octaves > 0, false);
}

/* The places of the samples in these columns from a row on, measured from (x, y). */
INLINE struct points grid_points(const struct grid *grid, vec cols, double row, double x, double y)
{
    const struct cells at = grid_cells(grid, cols, row);
    return place_of(grid, is_warped(grid) ? warped(grid, at) : at, x, y);
}

/* The same for a group of neighbours, which mostly lie in one straight row. */
INLINE void grid_group(const struct scene *scene, uint32_t col, uint32_t row,
                       struct points places[CHAINS])
{
    const struct grid *grid = &scene->grid;
    if (is_warped(grid) || col + GROUP > grid->width) {
        for (size_t k = 0; k < CHAINS; k++)
            places[k] = grid_points(grid, lane_numbers() + (double)(col + k * LANES), row, scene->x,
                                    scene->y);
        return;
    }
    const vec u = lane_numbers() + (col + grid->first_u), v = splat(row + grid->first_v);
    EACH_CHAIN (k)
        places[k] = place_of(grid, (struct cells){.u = u + (double)(k * LANES), .v = v}, scene->x,
                             scene->y);
}
