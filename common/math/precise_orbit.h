/* z -> z^2 + c in MPFR. */
#pragma once

#include "common/math/precise.h"
#include "common/math/wide.h"

struct precise_orbit {
    mpfr_t x, y, cx, cy;
    mpfr_t sum, difference;
};

/* z and c start at zero, with room for that many bits. */
void precise_orbit_init(struct precise_orbit *orbit, mpfr_prec_t bits);

/* Takes a step, keeping that many bits of z. */
void precise_orbit_step(struct precise_orbit *orbit, mpfr_prec_t bits);

void precise_orbit_clear(struct precise_orbit *orbit);

struct wide precise_to_wide(const mpfr_t x, const mpfr_t y);
