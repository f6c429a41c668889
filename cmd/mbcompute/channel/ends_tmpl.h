/* What an engine hands over: the ends of a group of orbits. The channels are made from these. */
#pragma once

#include "cmd/mbcompute/channel/trace_tmpl.h"

/* Each orbit after n steps. A sample has escaped if z is past the bailout and n is not past the
 * limit. Only what the scene needs is read. The trace is that of the points before z. */
struct ends {
    struct orbit_point z[CHAINS];
    vec n[CHAINS];
    vec scale[CHAINS]; /* z and its derivative are 2^scale times as large; not for z^2 + c */
    vec period[CHAINS], multiplier[CHAINS];
};

/* What several channels are made from. */
struct escapes {
    mask escaped[CHAINS];
    vec size[CHAINS], log_z[CHAINS]; /* |z|^2, and ln |z| */
};

/* table[n mod length] */
INLINE vec by_phase(const double *table, uint32_t length, vec n)
{
    vec value = splat(table[0]);
    for (uint32_t phase = 1; phase < length; phase++)
        value = pick(equal(modulo(n, length), splat(phase)), splat(table[phase]), value);
    return value;
}

/* The gradient of |z|^2 / 2 on the screen, by samples: z times the Jacobian. */
INLINE struct points gradient(const struct scene *scene, struct orbit_point z)
{
    const vec ex = scene->quadratic ? -z.dy : z.ex, ey = scene->quadratic ? z.dx : z.ey;
    const vec re = mul_add(z.x, z.dx, z.y * z.dy), im = mul_add(z.x, ex, z.y * ey);
    const struct axes *axes = &scene->axes;
    return (struct points){.re = mul_add(re, splat(axes->right_re), im * axes->right_im),
                           .im = mul_add(re, splat(axes->up_re), im * axes->up_im)};
}

/* Returns true if any sample has escaped. */
INLINE bool find_escapes(const struct scene *scene, const struct ends *ends, struct escapes *at)
{
    mask any = {0};
    EACH_CHAIN (k) {
        at->size[k] = norm(ends->z[k].x, ends->z[k].y);
        at->escaped[k] = at_most(ends->n[k], splat((double)scene->limit)) &
                         (mask)~at_most(at->size[k], splat(scene->threshold));
        any |= at->escaped[k];
    }
    return lane_bits(any);
}
