/* mu and the angle where they are written as floats, and so can be worked out in floats. */
#pragma once

#include "cmd/mbcompute/kernel/channels_tmpl.h"
#include "cmd/mbcompute/simd/floats_tmpl.h"

/* z = (x + iy) 2^exponent, where x^2 + y^2 is from 1/2 to 2. n is infinite if it did not escape. */
struct float_ends {
    floats x, y, exponent, n;
};

/* Adding 0 to y drops the sign of a zero, which is not below the axis. */
INLINE struct float_ends to_float_ends(const struct scene *scene, const struct ends *ends,
                                       const struct escapes *at, size_t pair)
{
    vec x[2], y[2], n[2];
    vec_bits biased[2];
#pragma GCC unroll 2
    for (size_t i = 0; i < 2; i++) {
        const size_t k = i ? partner(pair) : 2 * pair;
        biased[i] = (vec_bits)at->size[k] >> 53;
        const vec unit = (vec)((1023 + 511 - biased[i]) << 52);
        x[i] = ends->z[k].x * unit, y[i] = (ends->z[k].y + 0) * unit;
        n[i] = ends->n[k];
        if (scene->formula.count > 1)
            n[i] += by_phase(scene->mu_shift, scene->formula.count, n[i]);
        n[i] = pick(at->escaped[k], n[i], splat(INFINITY));
    }
    floats exponent = __builtin_convertvector(low_words(biased[0], biased[1]) - 511, floats);
    if (!scene->quadratic)
        exponent += floats_of_pair(ends->scale, pair);
    return (struct float_ends){.x = to_floats(x[0], x[1]),
                               .y = to_floats(y[0], y[1]),
                               .exponent = exponent,
                               .n = to_floats(n[0], n[1])};
}

INLINE void compute_in_floats(const struct scene *scene, const struct ends *ends,
                              const struct escapes *at, words values[CHANNEL_OTHER][PAIRS])
{
    struct float_ends end[PAIRS];
    words escaped[PAIRS];
    EACH_PAIR(p)
    {
        end[p] = to_float_ends(scene, ends, at, p);
        escaped[p] = end[p].n < INFINITY;
    }
    if (scene->in_floats[CHANNEL_MU]) {
        floats logs[PAIRS];
        EACH_PAIR(p)
        logs[p] = plus_binary_log(end[p].exponent + end[p].exponent,
                                  mul_add_floats(end[p].x, end[p].x, end[p].y * end[p].y), 6);
        EACH_PAIR(p)
        logs[p] = binary_log_floats(logs[p] * (float)(M_LN2 / 2));
        const floats per_power = splat_floats(-1 / (float)scene->log_power);
        EACH_PAIR(p)
        values[CHANNEL_MU][p] = (words)pick_floats(
            escaped[p], mul_add_floats(logs[p], per_power, end[p].n + 1), end[p].n);
    }
    if (scene->in_floats[CHANNEL_ANGLE])
        EACH_PAIR(p)
    values[CHANNEL_ANGLE][p] = (words)argument_floats(end[p].x, end[p].y) & escaped[p];
}
