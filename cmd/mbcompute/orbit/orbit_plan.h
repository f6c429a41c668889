/* All that a reference orbit depends on. */
#pragma once

#include "cmd/mbcompute/orbit/packed_segment.h"

#include <float.h>

enum { FEWEST_BITS = 128 }; /* that an orbit keeps, however many it could drop */

struct orbit_plan {
    const char *start_re, *start_im, *c_re, *c_im; /* read only while the orbit is being made */
    struct formula formula;
    uint32_t phase;   /* the step of a hybrid that it starts with */
    double threshold; /* it ends where |z|^2 passes this */
    long bits;        /* after the point, that tell the samples apart with plenty to spare */
    bool c_varies; /* samples differ in c and are not folded, so bits can be dropped as they part */
};

/* dZ/dc after step n, which starts from the point z. */
static inline struct floatexp next_slope(const struct orbit_plan *plan, uint64_t n,
                                         struct floatexp z, struct floatexp slope)
{
    const unsigned power = formula_power(&plan->formula, plan->phase + n);
    const struct floatexp factor =
        power == 2 ? floatexp_shifted(z, 1) : floatexp_scaled(floatexp_power(z, power - 1), power);
    const struct floatexp product = floatexp_times(factor, slope);
    return product.exponent > DBL_MANT_DIG ? product : floatexp_plus(product, FLOATEXP_ONE);
}
