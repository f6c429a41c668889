/* The steps of a formula, in MPFR. */
#pragma once

#include "common/formula/formula.h"
#include "common/math/floatexp.h"
#include "common/math/precise.h"

struct precise_orbit {
    mpfr_t x, y, cx, cy;
    mpfr_t u, v; /* the power in the last step, before it was folded */
    mpfr_t sum, difference;
};

/* z and c start at zero, with room for that many bits. */
void precise_orbit_init(struct precise_orbit *orbit, mpfr_prec_t bits);

/* The real numbers on which a step may have creases: the parts of z = X + iY and of its power U +
 * iV. A part may be far smaller than the other, so each has an exponent of its own. */
enum { PART_X, PART_Y, PART_U, PART_V, STEP_PARTS };
struct step_parts {
    struct floatexp part[STEP_PARTS];
};

/* Takes step n, keeping that many bits of z. Sets *parts unless that is NULL. */
void precise_orbit_step(struct precise_orbit *orbit, const struct formula *formula, uint64_t n,
                        mpfr_prec_t bits, struct step_parts *parts);

void precise_orbit_clear(struct precise_orbit *orbit);

struct floatexp precise_real_to_floatexp(const mpfr_t value);
struct floatexp precise_to_floatexp(const mpfr_t x, const mpfr_t y);
