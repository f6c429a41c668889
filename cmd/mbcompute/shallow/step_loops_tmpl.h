/* Runs of steps for all but plain z^2 + c. Each loop stands apart, to have all the registers. */
#pragma once

#include "cmd/mbcompute/kernel/step_tmpl.h"

/* The chains take turns if they and their derivatives do not all fit in the registers. */
OUTLINE void steps_with_derivative(struct orbit_point points[restrict CHAINS], const vec cx[CHAINS],
                                   const vec cy[CHAINS], vec dc, uint32_t steps)
{
    enum { AT_ONCE = 4 * CHAINS < REGISTERS ? CHAINS : DIVIDE_UP(CHAINS, 2) };
    for (size_t first = 0; first < CHAINS; first += AT_ONCE) {
        struct orbit_point z[AT_ONCE];
        EACH (k, AT_ONCE)
            copy_point(&z[k], &points[first + k], true);
        for (uint32_t left = steps; left; left--)
            EACH (k, AT_ONCE)
                z[k] = quadratic_step(z[k], cx[first + k], cy[first + k], dc, true);
        EACH (k, AT_ONCE)
            copy_point(&points[first + k], &z[k], true);
    }
}

enum favourite { BURNING_SHIP, TRICORN, CUBIC };

/* The same bits as from formula_step(). Squares need no fold, and so do not wait for one. */
INLINE struct orbit_point favourite_step(struct orbit_point z, vec cx, vec cy,
                                         const enum favourite which)
{
    if (which == CUBIC)
        return cubic_step(z, cx, cy);
    struct orbit_point next = quadratic_step(z, cx, cy, splat(0), false);
    next.y = which == TRICORN ? neg_mul_add(z.x + z.x, z.y, cy)
                              : mul_add(absolute(z.x + z.x), absolute(z.y), cy);
    return next;
}

INLINE void favourite_steps(struct points points[restrict CHAINS], const vec cx[CHAINS],
                            const vec cy[CHAINS], uint32_t steps, const enum favourite which)
{
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k)
        z[k].x = points[k].re, z[k].y = points[k].im;
    for (; steps; steps--)
        EACH_CHAIN (k)
            z[k] = favourite_step(z[k], cx[k], cy[k], which);
    EACH_CHAIN (k)
        points[k] = (struct points){.re = z[k].x, .im = z[k].y};
}

/* Each step is a whole turn of a hybrid. Where escape is not final, it clears the lanes of `alive`
 * that fail a test on the way. */
OUTLINE void any_formula_steps(const struct scene *scene, struct points points[restrict CHAINS],
                               const vec cx[CHAINS], const vec cy[CHAINS],
                               mask alive[restrict CHAINS], uint32_t steps)
{
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k)
        z[k] = (struct orbit_point){.x = points[k].re, .y = points[k].im};
    for (; steps; steps--)
        for (uint32_t phase = 0; phase < scene->formula.count; phase++) {
            if (!scene->escape_is_final)
                EACH_CHAIN (k)
                    alive[k] &= is_inside(scene, z[k]);
            formula_step(z, cx, cy, splat(0), scene->formula.step[phase], false);
        }
    EACH_CHAIN (k)
        points[k] = (struct points){.re = z[k].x, .im = z[k].y};
}

/* The favourite formulas get loops in which nothing is left to choose. */
OUTLINE void formula_steps(const struct scene *scene, struct points points[restrict CHAINS],
                           const vec cx[CHAINS], const vec cy[CHAINS], mask alive[restrict CHAINS],
                           uint32_t steps)
{
    const struct formula_step step = scene->formula.step[0];
    const bool simple = scene->formula.count == 1 && scene->escape_is_final;
    if (simple && step.power == 2 && step.folds == (ABS_X | ABS_Y))
        favourite_steps(points, cx, cy, steps, BURNING_SHIP);
    else if (simple && step.power == 2 && step.folds == NEGATE_Y)
        favourite_steps(points, cx, cy, steps, TRICORN);
    else if (simple && step.power == 3 && !step.folds)
        favourite_steps(points, cx, cy, steps, CUBIC);
    else
        any_formula_steps(scene, points, cx, cy, alive, steps);
}
