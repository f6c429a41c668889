/* Perturbation for any formula: what a step makes of a sample's delta d from a reference orbit. */
#pragma once

#include "cmd/mbcompute/formula/delta.h"
#include "cmd/mbcompute/formula/step_tmpl.h"

/* A delta_step in vectors. */
struct reference_terms {
    vec parts[STEP_PARTS];
    struct points z;
    vec s, gain;
};

/* |X + d| - |X|, which subtracting would round to nothing. */
INLINE vec diffabs(vec part, vec d)
{
    const vec outwards = times_sign(d, part);
    return larger(outwards, neg_mul_add(absolute(part), splat(2), -outwards));
}

INLINE void fold_delta(struct orbit_point d[CHAINS], const struct reference_terms *terms,
                       const size_t stride, const int first, bool real, bool imaginary,
                       const bool derivative)
{
    if (real)
        EACH_CHAIN (k) {
            const vec part = terms[k * stride].parts[first];
            if (derivative)
                d[k].dx = times_sign(d[k].dx, part + d[k].x),
                d[k].ex = times_sign(d[k].ex, part + d[k].x);
            d[k].x = diffabs(part, d[k].x);
        }
    if (imaginary)
        EACH_CHAIN (k) {
            const vec part = terms[k * stride].parts[first + 1];
            if (derivative)
                d[k].dy = times_sign(d[k].dy, part + d[k].y),
                d[k].ey = times_sign(d[k].ey, part + d[k].y);
            d[k].y = diffabs(part, d[k].y);
        }
}

/* (Z + s d)^2 - Z^2, over s. */
INLINE struct points difference_of_squares(struct points z, vec s, struct points d)
{
    return product(d, (struct points){.re = mul_add(s, d.re, z.re + z.re),
                                      .im = mul_add(s, d.im, z.im + z.im)});
}

/* (Z + s d)^power - Z^power, over s, by squaring. w is Z + s d. */
INLINE void difference_of_powers(struct points difference[CHAINS],
                                 const struct orbit_point d[CHAINS],
                                 const struct orbit_point w[CHAINS],
                                 const struct reference_terms *terms, const size_t stride,
                                 unsigned power)
{
    struct points raised[CHAINS];
    EACH_CHAIN (k) {
        difference[k] = (struct points){.re = d[k].x, .im = d[k].y};
        raised[k * stride] = terms[k * stride].z;
    }
    for (unsigned bit = top_bit(power) / 2;; bit /= 2) {
        EACH_CHAIN (k)
            difference[k] =
                difference_of_squares(raised[k * stride], terms[k * stride].s, difference[k]);
        if (bit == 1 && power % 2 == 0)
            return;
        EACH_CHAIN (k)
            if (stride || !k)
                raised[k] = squared(raised[k]);
        if (!(power & bit))
            continue;
        EACH_CHAIN (k)
            difference[k] = product_plus(
                difference[k], (struct points){.re = w[k].x, .im = w[k].y},
                product(raised[k * stride], (struct points){.re = d[k].x, .im = d[k].y}));
        if (bit == 1)
            return;
        EACH_CHAIN (k)
            if (stride || !k)
                raised[k] = product(raised[k], terms[k].z);
    }
}

/* All of a step but adding dc. Chain k has terms[k * stride], so a stride of 0 shares them. */
INLINE void perturb_formula(struct orbit_point d[CHAINS], const struct reference_terms *terms,
                            const size_t stride, struct formula_step step, const bool derivative)
{
    fold_delta(d, terms, stride, PART_X, step.folds & ABS_X, step.folds & ABS_Y, derivative);
    fold(d, false, false, step.folds & NEGATE_Y, derivative);

    struct orbit_point w[CHAINS];
    struct points raised[CHAINS];
    EACH_CHAIN (k) {
        const struct reference_terms *own = &terms[k * stride];
        w[k].x = mul_add(own->s, d[k].x, own->z.re), w[k].y = mul_add(own->s, d[k].y, own->z.im);
    }
    if (derivative) {
        raise_to(raised, w, step.power - 1U);
        EACH_CHAIN (k) {
            const vec factor = terms[k * stride].gain * (double)step.power;
            d[k] = times_slope(
                d[k], (struct points){.re = raised[k].re * factor, .im = raised[k].im * factor});
        }
    }
    difference_of_powers(raised, d, w, terms, stride, step.power);
    EACH_CHAIN (k)
        d[k].x = raised[k].re * terms[k * stride].gain,
        d[k].y = raised[k].im * terms[k * stride].gain;
    fold_delta(d, terms, stride, PART_U, step.folds & ABS_U, step.folds & ABS_V, derivative);
}

/* The step for samples that are all at one point of the reference orbit. It does not add dc. */
INLINE void delta_step_shared(struct orbit_point d[CHAINS], const struct delta_step *step,
                              const bool derivative)
{
    const struct reference_terms terms = {.parts = {splat(step->parts[0]), splat(step->parts[1]),
                                                    splat(step->parts[2]), splat(step->parts[3])},
                                          .z = {.re = splat(step->x), .im = splat(step->y)},
                                          .s = splat(step->s),
                                          .gain = splat(step->gain)};
    perturb_formula(d, &terms, 0, step->of, derivative);
}

/* True if step n has creases on the power of z, so that delta_step_apart() reads `raised`. */
INLINE bool step_folds_power(const struct formula *formula, uint64_t n)
{
    return formula_step_at(formula, n).folds & (ABS_U | ABS_V);
}

/* Step n for samples that each have their own point of a reference orbit, in plain doubles.
 * `raised` is the power of that point, before it is folded. It does not add dc. */
INLINE void delta_step_apart(const struct formula *formula, uint64_t n,
                             struct orbit_point d[CHAINS], const struct points point[CHAINS],
                             const struct points raised[CHAINS])
{
    const struct formula_step step = formula_step_at(formula, n);
    struct orbit_point folded[CHAINS];
    EACH_CHAIN (k)
        folded[k].x = point[k].re, folded[k].y = point[k].im;
    fold(folded, step.folds & ABS_X, step.folds & ABS_Y, step.folds & NEGATE_Y, false);
    struct reference_terms terms[CHAINS];
    EACH_CHAIN (k)
        terms[k] = (struct reference_terms){
            .parts = {point[k].re, point[k].im, raised[k].re, raised[k].im},
            .z = {.re = folded[k].x, .im = folded[k].y},
            .s = splat(1),
            .gain = splat(1)};
    perturb_formula(d, terms, 1, step, false);
}
