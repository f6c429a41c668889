/*
 * A group of samples that iterate together in doubles, and the steps that they take.
 * For a hybrid, a step here is a whole turn, so that all lanes are always at the same phase.
 *
 * Speed: z^2 + c carries its derivative along, and so needs no second pass for distances.
 * That gains 1.5 times on seahorse with distances.
 */
#pragma once

#include "cmd/mbcompute/formula/step_loops_tmpl.h"
#include "cmd/mbcompute/scene/start_tmpl.h"

/* What is known of a sample: z = X + iY, its last point inside the bailout; N, the step at which it
 * was there; its c; the number of its tuple; and its derivative. N is infinite once the sample is
 * known never to escape. */
enum { X, Y, N, CX, CY, SLOT, DX, DY, FACTS };

struct group {
    vec fact[FACTS][CHAINS];
};

/* Calls function(scene, ..., variant), with the variant that the scene needs as a constant. */
#define WITH_VARIANT(function, scene, ...) \
    (!(scene)->quadratic \
         ? function(scene, __VA_ARGS__, \
                    (struct variant){.general = true, .every_step = !(scene)->escape_is_final}) \
     : (scene)->needs_derivative \
         ? function(scene, __VA_ARGS__, \
                    (struct variant){.derivative = true, .every_step = !(scene)->escape_is_final}) \
     : (scene)->escape_is_final \
         ? function(scene, __VA_ARGS__, (struct variant){0}) \
         : function(scene, __VA_ARGS__, (struct variant){.every_step = true}))

/* The limit, in whole turns. */
INLINE double loop_limit(const struct scene *scene)
{
    const uint32_t length = formula_length(&scene->formula);
    return (double)(int64_t)(length > 1 ? DIVIDE_UP(scene->limit, length) : scene->limit);
}

INLINE struct orbit_point point_of(const struct group *group, size_t k, struct variant variant)
{
    return (struct orbit_point){.x = group->fact[X][k],
                                .y = group->fact[Y][k],
                                .dx = variant.derivative ? group->fact[DX][k] : splat(0),
                                .dy = variant.derivative ? group->fact[DY][k] : splat(0)};
}

INLINE void set_point(struct group *group, size_t k, struct orbit_point z, struct variant variant)
{
    group->fact[X][k] = z.x, group->fact[Y][k] = z.y;
    if (variant.derivative)
        group->fact[DX][k] = z.dx, group->fact[DY][k] = z.dy;
}

/* Records that these lanes have come to z, in that many steps more. */
INLINE void keep_point(struct group *group, size_t k, mask which, struct orbit_point z, vec steps,
                       struct variant variant)
{
    set_point(group, k, pick_point(which, z, point_of(group, k, variant)), variant);
    group->fact[N][k] += only(which, steps);
}

INLINE void mark_inside(struct group *group, size_t k, mask which)
{
    group->fact[N][k] = pick(which, splat(INFINITY), group->fact[N][k]);
}

/* Takes z that many steps on. Only a variant with every_step tests them on the way: it clears the
 * lanes of `alive` that escape. */
INLINE void take_steps(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                       struct orbit_point z[CHAINS], mask alive[CHAINS], uint32_t steps,
                       struct variant variant)
{
    if (variant.general) {
        struct points points[CHAINS];
        EACH_CHAIN (k)
            points[k] = (struct points){.re = z[k].x, .im = z[k].y};
        formula_turns(&scene->formula, points, cx, cy, scene->threshold,
                      variant.every_step ? alive : NULL, steps);
        EACH_CHAIN (k)
            z[k].x = points[k].re, z[k].y = points[k].im;
        return;
    }
    const vec dc = derivative_of_c(scene);
    if (variant.derivative && !variant.every_step && steps > 1) {
        struct orbit_point points[CHAINS];
        EACH_CHAIN (k)
            copy_point(&points[k], &z[k], true);
        steps_with_derivative(points, cx, cy, dc, steps);
        EACH_CHAIN (k)
            copy_point(&z[k], &points[k], true);
        return;
    }
    for (; steps; steps--)
        EACH_CHAIN (k) {
            if (variant.every_step)
                alive[k] &= is_inside(scene, z[k]);
            z[k] = quadratic_step(z[k], cx[k], cy[k], dc, variant.derivative);
        }
}
