/* The derivative of a step of any formula. */
#pragma once

#include "cmd/mbfind/linear.h"
#include "common/math/precise_orbit.h"

/* Folds keep angles, so it is a product, perhaps after conjugation. */
struct jacobian {
    struct wide factor;
    bool mirrors;
};

/* The step from z. `negative` has the bit ABS_X set if x is negative, and so for y, u and v: z
 * alone cannot tell, as one part may be too small beside the other. */
struct jacobian jacobian_at(struct formula_step step, struct wide z, unsigned negative);

/* Takes a step of a precise orbit, and returns its derivative. `from` is z, rounded. */
struct jacobian jacobian_step(struct precise_orbit *z, struct wide from, struct formula_step step,
                              mpfr_prec_t bits);

/* The chain rule: m, followed by the step. */
static inline struct linear jacobian_after(struct jacobian step, struct linear m)
{
    return linear_times(step.mirrors ? linear_conjugate(m) : m, step.factor);
}

/* dz/dc after the step, from that before it. */
static inline struct linear jacobian_advance(struct jacobian step, struct linear slope)
{
    slope = jacobian_after(step, slope);
    slope.a = wide_plus(slope.a, WIDE_ONE);
    return slope;
}
