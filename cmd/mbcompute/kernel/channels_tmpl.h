/* From the ends of orbits to the values of channels, in doubles; mbfield(5) defines them. */
#pragma once

#include "cmd/mbcompute/kernel/trace_tmpl.h"

/* Orbits at step n. A sample has escaped if z is past the bailout, and n is not past the limit.
 * Only what the scene needs is read. The trace is that of the points before z. */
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

INLINE void compute_mu(const struct scene *scene, const struct ends *ends, const struct escapes *at,
                       vec mu[CHAINS])
{
    EACH_CHAIN (k)
        mu[k] = binary_log(at->log_z[k]);
    if (!scene->quadratic)
        EACH_CHAIN (k)
            mu[k] = mu[k] * (1 / scene->log_power) -
                    by_phase(scene->mu_shift, scene->formula.count, ends->n[k]);
    EACH_CHAIN (k)
        mu[k] = pick(at->escaped[k], ends->n[k] + 1 - mu[k], splat(INFINITY));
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

/* A derivative that overflows means a distance of nothing. */
INLINE void compute_distance(const struct scene *scene, const struct ends *ends,
                             const struct escapes *at, vec distance[CHAINS])
{
    EACH_CHAIN (k) {
        struct orbit_point z = ends->z[k];
        vec slope = norm(z.dx, z.dy);
        if (!scene->quadratic || scene->stretched) {
            const vec inverse = 1 / root(at->size[k]);
            z.x *= inverse, z.y *= inverse;
            const struct points steepest = gradient(scene, z);
            slope = norm(steepest.re, steepest.im);
        }
        distance[k] = pick(at->escaped[k] & at_most(slope, splat(DBL_MAX)),
                           at->log_z[k] * root(at->size[k] / slope), splat(0));
    }
}

/* Returns true if there is any. */
INLINE bool find_escapes(const struct scene *scene, const struct ends *ends, struct escapes *at)
{
    mask any = {0};
    EACH_CHAIN (k) {
        at->size[k] = norm(ends->z[k].x, ends->z[k].y);
        at->escaped[k] = at_most(ends->n[k], splat(scene->limit)) &
                         (mask)~at_most(at->size[k], splat(scene->threshold));
        any |= at->escaped[k];
    }
    return lane_bits(any);
}

/* Each stage goes over all chains, so that their long latencies overlap. */
OUTLINE void compute_in_doubles(const struct scene *scene, const struct ends *ends,
                                vec values[CHANNEL_OTHER][CHAINS])
{
    struct escapes at;
    find_escapes(scene, ends, &at);
    EACH_CHAIN (k)
        at.log_z[k] = binary_log(at.size[k]) * (M_LN2 / 2);
    if (!scene->quadratic)
        EACH_CHAIN (k)
            at.log_z[k] = mul_add(ends->scale[k], splat(M_LN2), at.log_z[k]);

    if (scene->in_doubles[CHANNEL_MU])
        compute_mu(scene, ends, &at, values[CHANNEL_MU]);
    if (scene->in_doubles[CHANNEL_ANGLE])
        EACH_CHAIN (k)
            values[CHANNEL_ANGLE][k] = only(at.escaped[k], argument(ends->z[k].x, ends->z[k].y));
    if (scene->in_doubles[CHANNEL_DISTANCE])
        compute_distance(scene, ends, &at, values[CHANNEL_DISTANCE]);
}
