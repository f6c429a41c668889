/* The definition of a shallow field: one sample at a time, every step tested, and no shortcut.
 * The vector engine must give the same bytes. Only the first lane of a vector is used. */
#pragma once

#include "cmd/mbcompute/shallow/second_pass_tmpl.h"

INLINE void iterate_quadratic(const struct scene *scene, vec cx, vec cy, struct ends *ends)
{
    do {
        ends->z[0] = quadratic_step(ends->z[0], cx, cy, derivative_of_c(scene), true);
        ends->n[0] += 1;
    } while (ends->n[0][0] < (double)scene->limit && lane_bits(is_inside(scene, ends->z[0])) & 1);
}

TARGET static void textbook_pass(const struct scene *scene, uint64_t first, size_t count,
                                 unsigned char *tuples)
{
    const struct grid *grid = &scene->grid;
    for (size_t i = 0; i < count; i++) {
        const uint64_t col = (first + i) % grid->width, row = (first + i) / grid->width;
        const struct points place =
            grid_points(grid, splat((double)col), (double)row, scene->x, scene->y);
        struct ends ends = {0};
        vec cx[CHAINS], cy[CHAINS];
        EACH_CHAIN (k)
            start_orbit(scene, place, &ends.z[k], &cx[k], &cy[k]);
        if (scene->quadratic)
            iterate_quadratic(scene, cx[0], cy[0], &ends);
        else
            finish(scene, cx, cy, &ends);
        write_tuples(scene, &ends, first + i, NULL, 1, tuples + i * scene->layout.depth);
    }
}

/* An engine, as scene.h has it. */
static inline void textbook(const struct scene *scene, uint64_t first, size_t count,
                            unsigned char *tuples)
{
    run_passes(textbook_pass, second_pass, scene, first, count, tuples);
}
