/* The reference orbit's share in a perturbed step of any formula. It is worked out once for a whole
 * block of samples, and delta_tmpl.h then applies it to each. */
#pragma once

#include "common/formula/precise_orbit.h"

/* The numbers are scaled so that nothing underflows. The folded sample is x + iy + s d, in a unit
 * in which that is near 1. `gain` takes the difference of the powers to the unit of the next d. */
struct delta_step {
    struct formula_step of;
    double parts[STEP_PARTS]; /* X and Y in the unit of d; U and V in that of the next d */
    double x, y, s, gain;
};

/* Binary exponents of the units: of d before the step and after it, and of the folded sample. */
struct delta_units {
    int64_t before, after, sample;
};

/* For step n, from the reference's point z. `parts` may be NULL if the formula has no creases. */
struct delta_step delta_step_at(const struct formula *formula, uint64_t n, struct floatexp z,
                                const struct step_parts *parts, struct delta_units units);
