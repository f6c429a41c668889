/*
 * Runs of many steps with no test between them. Each loop is a function, to have all the registers.
 *
 * Speed: z^2 + c with its derivative takes half the chains at a time, which gains 1.6 times on
 * seahorse with distances. The ship, the tricorn and the cubic have loops of their own, which
 * gains 2.2 times on the README's ship.
 */
#pragma once

#include "cmd/mbcompute/formula/step_tmpl.h"

/* For z^2 + c. The chains take turns if they and their derivatives do not all fit in registers. */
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

/* This gives the same bits as take_step(). A square needs no fold, and so does not wait for one. */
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

OUTLINE void any_formula_turns(const struct formula *formula, struct points points[restrict CHAINS],
                               const vec cx[CHAINS], const vec cy[CHAINS], double threshold,
                               mask *restrict alive, uint32_t turns)
{
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k)
        z[k] = (struct orbit_point){.x = points[k].re, .y = points[k].im};
    for (; turns; turns--)
        for (uint32_t phase = 0; phase < formula->count; phase++) {
            if (alive)
                EACH_CHAIN (k)
                    alive[k] &= at_most(norm(z[k].x, z[k].y), splat(threshold));
            take_step(z, cx, cy, splat(0), formula->step[phase], false);
        }
    EACH_CHAIN (k)
        points[k] = (struct points){.re = z[k].x, .im = z[k].y};
}

/* Whole turns of any formula. Unless `alive` is NULL, each step is tested after all, and the lanes
 * whose |z|^2 is ever above the threshold are cleared in it. */
OUTLINE void formula_turns(const struct formula *formula, struct points points[restrict CHAINS],
                           const vec cx[CHAINS], const vec cy[CHAINS], double threshold,
                           mask *restrict alive, uint32_t turns)
{
    const struct formula_step step = formula->step[0];
    const bool simple = formula->count == 1 && !alive;
    if (simple && step.power == 2 && step.folds == (ABS_X | ABS_Y))
        favourite_steps(points, cx, cy, turns, BURNING_SHIP);
    else if (simple && step.power == 2 && step.folds == NEGATE_Y)
        favourite_steps(points, cx, cy, turns, TRICORN);
    else if (simple && step.power == 3 && !step.folds)
        favourite_steps(points, cx, cy, turns, CUBIC);
    else
        any_formula_turns(formula, points, cx, cy, threshold, alive, turns);
}
