#include "common/math/precise_orbit.h"

void precise_orbit_init(struct precise_orbit *orbit, mpfr_prec_t bits)
{
    mpfr_ptr all[] = {orbit->x, orbit->y, orbit->cx, orbit->cy, orbit->sum, orbit->difference};
    for (size_t i = 0; i < LENGTH(all); i++) {
        mpfr_init2(all[i], bits);
        mpfr_set_zero(all[i], 1);
    }
}

/* x^2 - y^2 = (x + y)(x - y) saves one product of three. */
void precise_orbit_step(struct precise_orbit *orbit, mpfr_prec_t bits)
{
    if (bits != mpfr_get_prec(orbit->x)) {
        /* Rounding z is an error of the step before, so bits are only dropped after this one. */
        const mpfr_prec_t kept = MAX(bits, mpfr_get_prec(orbit->x));
        mpfr_prec_round(orbit->x, kept, MPFR_RNDN);
        mpfr_prec_round(orbit->y, kept, MPFR_RNDN);
        mpfr_set_prec(orbit->sum, bits);
        mpfr_set_prec(orbit->difference, bits);
    }
    mpfr_add(orbit->sum, orbit->x, orbit->y, MPFR_RNDN);
    mpfr_sub(orbit->difference, orbit->x, orbit->y, MPFR_RNDN);
    mpfr_mul(orbit->sum, orbit->sum, orbit->difference, MPFR_RNDN);
    mpfr_mul(orbit->difference, orbit->x, orbit->y, MPFR_RNDN);
    mpfr_mul_2ui(orbit->difference, orbit->difference, 1, MPFR_RNDN);
    if (bits != mpfr_get_prec(orbit->x)) {
        mpfr_set_prec(orbit->x, bits);
        mpfr_set_prec(orbit->y, bits);
    }
    mpfr_add(orbit->x, orbit->sum, orbit->cx, MPFR_RNDN);
    mpfr_add(orbit->y, orbit->difference, orbit->cy, MPFR_RNDN);
}

void precise_orbit_clear(struct precise_orbit *orbit)
{
    mpfr_clears(orbit->x, orbit->y, orbit->cx, orbit->cy, orbit->sum, orbit->difference, NULL);
}

static struct wide real_to_wide(const mpfr_t value)
{
    long exponent;
    const double mantissa = mpfr_get_d_2exp(&exponent, value, MPFR_RNDN);
    return wide_from(mantissa, 0, exponent);
}

struct wide precise_to_wide(const mpfr_t x, const mpfr_t y)
{
    const struct wide up = real_to_wide(y);
    return wide_plus(real_to_wide(x), (struct wide){0, up.x, up.exponent});
}
