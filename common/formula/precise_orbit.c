#include "common/formula/precise_orbit.h"

#include "common/formula/fold.h"

void precise_orbit_init(struct precise_orbit *orbit, mpfr_prec_t bits)
{
    mpfr_ptr all[] = {orbit->x, orbit->y, orbit->cx,  orbit->cy,
                      orbit->u, orbit->v, orbit->sum, orbit->difference};
    for (size_t i = 0; i < LENGTH(all); i++) {
        mpfr_init2(all[i], bits);
        mpfr_set_zero(all[i], 1);
    }
}

/* Sets u + iv to the square of x + iy, which may be the same numbers.
 * x^2 - y^2 = (x + y)(x - y) saves one product of three. */
static void square(struct precise_orbit *orbit, mpfr_srcptr x, mpfr_srcptr y)
{
    mpfr_add(orbit->sum, x, y, MPFR_RNDN);
    mpfr_sub(orbit->difference, x, y, MPFR_RNDN);
    mpfr_mul(orbit->v, x, y, MPFR_RNDN);
    mpfr_mul_2ui(orbit->v, orbit->v, 1, MPFR_RNDN);
    mpfr_mul(orbit->u, orbit->sum, orbit->difference, MPFR_RNDN);
}

static void times_z(struct precise_orbit *orbit)
{
    mpfr_mul(orbit->sum, orbit->u, orbit->y, MPFR_RNDN);
    mpfr_mul(orbit->difference, orbit->v, orbit->y, MPFR_RNDN);
    mpfr_mul(orbit->u, orbit->u, orbit->x, MPFR_RNDN);
    mpfr_mul(orbit->v, orbit->v, orbit->x, MPFR_RNDN);
    mpfr_sub(orbit->u, orbit->u, orbit->difference, MPFR_RNDN);
    mpfr_add(orbit->v, orbit->v, orbit->sum, MPFR_RNDN);
}

static void raise_z(struct precise_orbit *orbit, unsigned power)
{
    const int top = 31 - __builtin_clz(power);
    for (int bit = top - 1; bit >= 0; bit--) {
        const bool first = bit == top - 1;
        square(orbit, first ? orbit->x : orbit->u, first ? orbit->y : orbit->v);
        if (power >> bit & 1)
            times_z(orbit);
    }
}

static void add_folded(mpfr_t sum, const mpfr_t c, const mpfr_t part, bool folds)
{
    (folds && mpfr_signbit(part) ? mpfr_sub : mpfr_add)(sum, c, part, MPFR_RNDN);
}

static void round_parts(struct floatexp *parts, const mpfr_t real, const mpfr_t imaginary)
{
    parts[0] = precise_real_to_floatexp(real);
    parts[1] = precise_real_to_floatexp(imaginary);
}

void precise_orbit_step(struct precise_orbit *orbit, const struct formula *formula, uint64_t n,
                        mpfr_prec_t bits, struct step_parts *parts)
{
    const struct formula_step step = formula_step_at(formula, n);
    if (parts)
        round_parts(parts->part + PART_X, orbit->x, orbit->y);
    const bool resized = bits != mpfr_get_prec(orbit->x);
    if (resized) {
        const mpfr_ptr scratch[] = {orbit->u, orbit->v, orbit->sum, orbit->difference};
        for (size_t i = 0; i < LENGTH(scratch); i++)
            mpfr_set_prec(scratch[i], bits);
    }
    if (step.folds & ABS_X)
        mpfr_abs(orbit->x, orbit->x, MPFR_RNDN);
    if (step.folds & ABS_Y)
        mpfr_abs(orbit->y, orbit->y, MPFR_RNDN);
    if (step.folds & NEGATE_Y)
        mpfr_neg(orbit->y, orbit->y, MPFR_RNDN);
    raise_z(orbit, step.power);
    if (parts)
        round_parts(parts->part + PART_U, orbit->u, orbit->v);
    /* Rounding z would be an error of the step before, so its bits are only dropped now. */
    if (resized) {
        mpfr_set_prec(orbit->x, bits);
        mpfr_set_prec(orbit->y, bits);
    }
    add_folded(orbit->x, orbit->cx, orbit->u, step.folds & ABS_U);
    add_folded(orbit->y, orbit->cy, orbit->v, step.folds & ABS_V);
}

void precise_orbit_clear(struct precise_orbit *orbit)
{
    mpfr_clears(orbit->x, orbit->y, orbit->cx, orbit->cy, orbit->u, orbit->v, orbit->sum,
                orbit->difference, NULL);
}

struct floatexp precise_real_to_floatexp(const mpfr_t value)
{
    long exponent;
    const double mantissa = mpfr_get_d_2exp(&exponent, value, MPFR_RNDN);
    return floatexp_from(mantissa, 0, exponent);
}

struct floatexp precise_to_floatexp(const mpfr_t x, const mpfr_t y)
{
    const struct floatexp up = precise_real_to_floatexp(y);
    return floatexp_plus(precise_real_to_floatexp(x), (struct floatexp){0, up.x, up.exponent});
}
