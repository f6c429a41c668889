/* The steps of a formula, in MPFR. */
#pragma once

#include "common/math/formula.h"
#include "common/math/precise.h"
#include "common/math/wide.h"

struct precise_orbit {
    mpfr_t x, y, cx, cy;
    mpfr_t u, v; /* the power in the last step, before it was folded */
    mpfr_t sum, difference;
};

/* z and c start at zero, with room for that many bits. */
void precise_orbit_init(struct precise_orbit *orbit, mpfr_prec_t bits);

/* Takes a step, keeping that many bits of z. */
void precise_orbit_step(struct precise_orbit *orbit, struct formula_step step, mpfr_prec_t bits);

void precise_orbit_clear(struct precise_orbit *orbit);

struct wide precise_real_to_wide(const mpfr_t value);
struct wide precise_to_wide(const mpfr_t x, const mpfr_t y);
