/*
 * The channels, worked out in floats; mbfield(5) defines them. Floats have a smaller range than
 * doubles, so what goes in is first scaled.
 *
 * Speed, against doubles: they gain 1.2 times on whole.
 */
#pragma once

#include "cmd/mbcompute/channel/ends_tmpl.h"

/* z = (x + iy) 2^exponent, where x^2 + y^2 is from 1/2 to 2. */
struct float_ends {
    vec unit[CHAINS]; /* 2^-exponent */
    floats x[PAIRS], y[PAIRS], size[PAIRS];
    floats n[PAIRS]; /* as mu counts steps; infinite for a sample that did not escape */
    words escaped[PAIRS];
    floats log_z[PAIRS], log_log_z[PAIRS]; /* ln |z|, and its binary logarithm */
};

/* Adding 0 to y drops the sign of a zero, which is not below the axis. */
INLINE void take_float_ends(const struct scene *scene, const struct ends *ends,
                            const struct escapes *at, struct float_ends *end)
{
    vec x[CHAINS], y[CHAINS], n[CHAINS];
    vec_bits biased[CHAINS];
    EACH_CHAIN (k) {
        biased[k] = (vec_bits)at->size[k] >> 53;
        end->unit[k] = (vec)((1023 + 511 - biased[k]) << 52);
        x[k] = ends->z[k].x * end->unit[k], y[k] = (ends->z[k].y + 0) * end->unit[k];
        n[k] = pick(at->escaped[k], ends->n[k], splat(INFINITY));
    }
    if (formula_length(&scene->formula) > 1)
        for (size_t k = 0; k < CHAINS; k++)
            n[k] += by_phase(scene->mu_shift, formula_length(&scene->formula), n[k]);
    EACH_PAIR (p) {
        end->x[p] = floats_of_pair(x, p), end->y[p] = floats_of_pair(y, p);
        end->size[p] = norm_floats(end->x[p], end->y[p]);
        end->n[p] = floats_of_pair(n, p);
        end->escaped[p] = end->n[p] < INFINITY;
    }
    EACH_PAIR (p) {
        floats exponent =
            __builtin_convertvector(low_words(biased[2 * p], biased[partner(p)]) - 511, floats);
        if (!scene->quadratic)
            exponent += floats_of_pair(ends->scale, p);
        end->log_z[p] = plus_binary_log(exponent + exponent, end->size[p], 6) * (float)(M_LN2 / 2);
    }
    EACH_PAIR (p)
        end->log_log_z[p] = binary_log_floats(end->log_z[p]);
}

/* Both are 0 where the derivative has overflowed, and the normal is where it has underflowed. */
OUTLINE void compute_distance_and_normal(const struct scene *scene, const struct ends *ends,
                                         const struct float_ends *end, words distance[PAIRS],
                                         words normal[PAIRS])
{
    vec across[CHAINS], up[CHAINS], ratio[CHAINS];
    EACH_CHAIN (k) {
        struct orbit_point z = ends->z[k];
        z.x *= end->unit[k], z.y *= end->unit[k];
        const struct points out = gradient(scene, z);
        const vec size = taxicab(out.re, out.im) + DBL_MIN, unit = inverse_power_of_2(size);
        const mask finite = at_most(size, splat(DBL_MAX / 4));
        across[k] = pick(finite, out.re * unit, splat(1)), up[k] = only(finite, out.im * unit);
        ratio[k] = only(finite, unit * inverse_power_of_2(end->unit[k]));
    }
    EACH_PAIR (p) {
        const floats x = floats_of_pair(across, p), y = floats_of_pair(up, p);
        const floats slope = root_floats(norm_floats(x, y));
        distance[p] = end->escaped[p] &
                      (words)(end->log_z[p] * end->size[p] / slope * floats_of_pair(ratio, p));
        if (scene->wants[CHANNEL_NORMAL])
            normal[p] = end->escaped[p] & (slope > 0.5F) & (words)argument_floats(x, y);
    }
}

/* Also a NaN becomes 0. */
INLINE floats from_0_to_1(floats value)
{
    return (floats)((value > 0) & (words)pick_floats(value < 1, value, splat_floats(1)));
}

/* The last point counts in full if it is just past the bailout, and not at all if the one before
 * was nearly there. So no band shows where n changes. */
OUTLINE void compute_trace(const struct scene *scene, const struct ends *ends,
                           const struct float_ends *end, words stripe[PAIRS], words trap[PAIRS])
{
    vec x[CHAINS], y[CHAINS], stripes[CHAINS], traps[CHAINS], log_of_last[CHAINS];
    EACH_CHAIN (k) {
        x[k] = ends->z[k].x, y[k] = ends->z[k].y;
        stripes[k] = ends->z[k].stripe, traps[k] = ends->z[k].trap;
        log_of_last[k] =
            by_phase(scene->log_of_last_power, formula_length(&scene->formula), ends->n[k]);
    }
    const floats least = binary_log_floats(splat_floats((float)scene->log_bailout));
    EACH_PAIR (p) {
        const floats past =
            from_0_to_1((end->log_log_z[p] - least) / floats_of_pair(log_of_last, p));
        if (scene->wants[CHANNEL_STRIPE]) {
            const floats before = floats_of_pair(stripes, p);
            const floats after = next_stripe(before, end->y[p] / root_floats(end->size[p]));
            stripe[p] = end->escaped[p] &
                        (words)from_0_to_1(mul_add_floats(past, before - after, after) + 0.5F);
        }
        if (scene->wants[CHANNEL_TRAP]) {
            const floats before = from_0_to_1(floats_of_pair(traps, p));
            const floats after =
                from_0_to_1(next_trap(before, floats_of_pair(x, p), floats_of_pair(y, p)));
            trap[p] = end->escaped[p] & (words)mul_add_floats(past, before - after, after);
        }
    }
}

INLINE void compute_in_floats(const struct scene *scene, const struct ends *ends,
                              const struct escapes *at, words values[CHANNEL_OTHER][PAIRS])
{
    struct float_ends end;
    take_float_ends(scene, ends, at, &end);
    const floats per_power = splat_floats(-1 / (float)scene->log_power);
    EACH_PAIR (p)
        values[CHANNEL_MU][p] = (words)pick_floats(
            end.escaped[p], mul_add_floats(end.log_log_z[p], per_power, end.n[p] + 1), end.n[p]);
    if (scene->in_floats[CHANNEL_ANGLE])
        EACH_PAIR (p)
            values[CHANNEL_ANGLE][p] = end.escaped[p] & (words)argument_floats(end.x[p], end.y[p]);
    if (scene->needs_derivative)
        compute_distance_and_normal(scene, ends, &end, values[CHANNEL_DISTANCE],
                                    values[CHANNEL_NORMAL]);
    if (scene->needs_trace)
        compute_trace(scene, ends, &end, values[CHANNEL_STRIPE], values[CHANNEL_TRAP]);
}
