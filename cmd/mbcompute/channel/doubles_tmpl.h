/* The channels that can be worked out in doubles, for the type f64; mbfield(5) defines them. */
#pragma once

#include "cmd/mbcompute/channel/ends_tmpl.h"

INLINE void compute_mu(const struct scene *scene, const struct ends *ends, const struct escapes *at,
                       vec mu[CHAINS])
{
    EACH_CHAIN (k)
        mu[k] = binary_log(at->log_z[k]);
    if (!scene->quadratic)
        EACH_CHAIN (k)
            mu[k] = mu[k] * (1 / scene->log_power) -
                    by_phase(scene->mu_shift, formula_length(&scene->formula), ends->n[k]);
    EACH_CHAIN (k)
        mu[k] = pick(at->escaped[k], ends->n[k] + 1 - mu[k], splat(INFINITY));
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
