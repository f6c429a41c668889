/* The last steps of an orbit, for formulas other than z^2 + c. The engines stop at a whole turn of
 * a hybrid, or short of a step that might overflow. Here every step is tested, and is scaled down
 * if it would overflow. */
#pragma once

#include "cmd/mbcompute/channel/ends_tmpl.h"

enum { SAFE_EXPONENT = 400 }; /* past any bailout and any c */

/* False if an engine can take the last step itself: a turn is one step, and it cannot overflow. */
INLINE bool needs_finish(const struct scene *scene)
{
    return formula_length(&scene->formula) > 1 ||
           scene->threshold > (double)(1ULL << 2 * (SAFE_EXPONENT / MAX_POWER));
}

/* Scales z down where its power would pass the safe exponent. Returns the binary
 * logarithm of what the power is scaled by. */
INLINE vec scale_down(struct orbit_point *z, unsigned power)
{
    const unsigned safe = SAFE_EXPONENT / power;
    const vec excess = larger(binary_exponent(taxicab(z->x, z->y)) - (double)safe, splat(0));
    const vec scale = powers_of_2(-excess);
    z->x *= scale, z->y *= scale;
    z->dx *= scale, z->dy *= scale, z->ex *= scale, z->ey *= scale;
    return excess * (double)power;
}

INLINE void finish_as(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                      struct ends *ends, const bool derivative, const bool trace)
{
    const uint32_t length = formula_length(&scene->formula);
    const vec last = splat((double)scene->limit - 1), zero = splat(0);
    mask open[CHAINS];
    EACH_CHAIN (k) {
        open[k] =
            at_most(ends->n[k], last) & (equal(ends->n[k], zero) | is_inside(scene, ends->z[k]));
        ends->scale[k] = zero;
    }
    for (uint32_t phase = 0; count_all(open); phase = phase + 1 < length ? phase + 1 : 0) {
        struct orbit_point z[CHAINS];
        vec scale[CHAINS];
        EACH_CHAIN (k)
            z[k] = ends->z[k];
        if (trace) {
            add_to_trace(scene, z);
            EACH_CHAIN (k)
                z[k] = pick_point(equal(ends->n[k], zero), ends->z[k], z[k]);
        }
        EACH_CHAIN (k)
            scale[k] = scale_down(&z[k], formula_power(&scene->formula, phase));
        step_at(&scene->formula, phase, z, cx, cy, derivative_of_c(scene),
                (struct variant){.general = true, .derivative = derivative});
        EACH_CHAIN (k) {
            const mask moves =
                length > 1 ? open[k] & equal(modulo(ends->n[k], length), splat(phase)) : open[k];
            const struct orbit_point next = pick_point(moves, z[k], ends->z[k]);
            if (derivative)
                ends->z[k] = next;
            else
                ends->z[k].x = next.x, ends->z[k].y = next.y;
            ends->n[k] = pick(moves, ends->n[k] + 1, ends->n[k]);
            ends->scale[k] = pick(moves, scale[k], ends->scale[k]);
            open[k] &= (mask)~moves | (at_most(ends->n[k], last) & is_inside(scene, z[k]));
        }
    }
}

/* Iterates each lane until it escapes or is at the limit. Where the scene needs no derivative and
 * no trace, only x and y of the ends need be set. */
OUTLINE void finish(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                    struct ends *ends)
{
    if (scene->needs_derivative || scene->needs_trace)
        finish_as(scene, cx, cy, ends, true, scene->needs_trace);
    else
        finish_as(scene, cx, cy, ends, false, false);
}
