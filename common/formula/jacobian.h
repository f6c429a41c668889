/* Steps of any formula with their derivatives: in MPFR, and as a difference from such an orbit. */
#pragma once

#include "common/formula/precise_orbit.h"
#include "common/math/linear.h"

/* Folds keep angles, so it is a product, perhaps after conjugation. */
struct jacobian {
    struct floatexp factor;
    bool mirrors;
};

/* precise_orbit_step(), which also returns the derivative. `from` is z, rounded. */
struct jacobian jacobian_step(struct precise_orbit *z, struct floatexp from,
                              const struct formula *formula, uint64_t n, mpfr_prec_t bits,
                              struct step_parts *parts);

/* Step n of the point z, which lies *delta from a point of a reference orbit. Sets *delta to what
 * the step makes of it, before dc is added, and returns the derivative at z. `parts` are those of
 * the reference's step, and may be NULL for a formula without creases. */
struct jacobian jacobian_delta_step(const struct formula *formula, uint64_t n, struct floatexp z,
                                    struct floatexp reference, const struct step_parts *parts,
                                    struct floatexp *delta);

/* The rotation or reflection that makes a whole period most like the first step, near a nucleus
 * where the rest of the period has the derivative fz. */
struct linear jacobian_upright(const struct formula *formula, struct linear fz);

/* The reflection that leaves the whole set upright, so that a ship keeps its masts up. */
struct linear jacobian_mirror(const struct formula *formula);

/* The chain rule: m, followed by the step. */
static inline struct linear jacobian_after(struct jacobian step, struct linear m)
{
    return linear_times(step.mirrors ? linear_conjugate(m) : m, step.factor);
}

/* dz/dc after the step, from that before it. */
static inline struct linear jacobian_advance(struct jacobian step, struct linear slope)
{
    slope = jacobian_after(step, slope);
    slope.a = floatexp_plus(slope.a, FLOATEXP_ONE);
    return slope;
}
