#include "cmd/mbfind/newton.h"

#include "common/cli/progress.h"

enum {
    FREE_STEPS = 40,  /* later ones must each be shorter than the last */
    PLACED_BITS = 72, /* of the copy's size */
    SPARE_BITS = 160,
};

static void add_to(mpfr_t coordinate, double offset, int64_t exponent)
{
    MPFR_DECL_INIT(added, 64);
    mpfr_set_d(added, offset, MPFR_RNDN);
    mpfr_mul_2si(added, added, exponent, MPFR_RNDN);
    mpfr_add(coordinate, coordinate, added, MPFR_RNDN);
}

static void move_c(struct precise_orbit *z, struct floatexp offset)
{
    add_to(z->cx, offset.x, offset.exponent);
    add_to(z->cy, offset.y, offset.exponent);
}

/* Each of these moves c by one step, and returns the step. */
static struct floatexp step_quadratic(struct precise_orbit *z, uint32_t period, mpfr_prec_t bits)
{
    mpfr_t dx, dy, a, b;
    mpfr_inits2(bits, dx, dy, a, b, NULL);
    mpfr_ptr zeroed[] = {z->x, z->y, dx, dy};
    for (size_t i = 0; i < LENGTH(zeroed); i++)
        mpfr_set_zero(zeroed[i], 1);
    for (uint32_t n = 0; n < period; n++) {
        mpfr_fmms(a, z->x, dx, z->y, dy, MPFR_RNDN);
        mpfr_fmma(b, z->x, dy, z->y, dx, MPFR_RNDN);
        mpfr_mul_2ui(dx, a, 1, MPFR_RNDN);
        mpfr_mul_2ui(dy, b, 1, MPFR_RNDN);
        mpfr_add_ui(dx, dx, 1, MPFR_RNDN);
        precise_orbit_step(z, &formula_quadratic, n, bits, NULL);
        if (n % 4096 == 0)
            progress_report("Newton step", 0, n, period);
    }
    mpfr_fmma(a, z->x, dx, z->y, dy, MPFR_RNDN);
    mpfr_fmms(b, z->y, dx, z->x, dy, MPFR_RNDN);
    mpfr_fmma(dx, dx, dx, dy, dy, MPFR_RNDN);
    mpfr_div(a, a, dx, MPFR_RNDN);
    mpfr_div(b, b, dx, MPFR_RNDN);
    mpfr_sub(z->cx, z->cx, a, MPFR_RNDN);
    mpfr_sub(z->cy, z->cy, b, MPFR_RNDN);
    const struct floatexp step =
        mpfr_number_p(a) && mpfr_number_p(b) ? precise_to_floatexp(a, b) : FLOATEXP_ONE;
    mpfr_clears(dx, dy, a, b, NULL);
    return step;
}

/* A Jacobian in doubles gains only a dozen digits a step, but a precise one has four parts, and
 * would cost as much in all. */
static struct floatexp step_formula(struct precise_orbit *z, const struct formula *formula,
                                    uint32_t period, mpfr_prec_t bits)
{
    mpfr_set_zero(z->x, 1);
    mpfr_set_zero(z->y, 1);
    struct linear slope = LINEAR_ZERO;
    struct floatexp point = FLOATEXP_ZERO;
    for (uint32_t n = 0; n < period; n++) {
        slope = jacobian_advance(jacobian_step(z, point, formula, n, bits, NULL), slope);
        point = precise_to_floatexp(z->x, z->y);
        if (point.exponent >= ESCAPED_EXPONENT)
            return FLOATEXP_ONE;
        if (n % 4096 == 0)
            progress_report("Newton step", 0, n, period);
    }
    const struct floatexp step = linear_solve(slope, point);
    if (step.x != 0 || step.y != 0)
        move_c(z, floatexp_scaled(step, -1));
    return step;
}

bool newton_refine(struct precise_orbit *z, const struct nucleus *nucleus,
                   const struct view *searched)
{
    const int64_t thinnest = linear_least(nucleus->map).exponent;
    const mpfr_prec_t bits = SPARE_BITS - MIN(thinnest, 0);
    precise_orbit_init(z, bits);
    mpfr_set_str(z->cx, searched->x, 10, MPFR_RNDN);
    mpfr_set_str(z->cy, searched->y, 10, MPFR_RNDN);
    move_c(z, nucleus->offset);

    /* The scan has placed the nucleus closely, so a long step means that it was wrong. */
    double longest = precise_log10(searched->span) * log2(10) - 20;
    for (int i = 0;; i++) {
        const struct floatexp step =
            formula_is_quadratic(&searched->formula)
                ? step_quadratic(z, nucleus->period, bits)
                : step_formula(z, &searched->formula, nucleus->period, bits);
        if ((double)step.exponent > longest)
            return false;
        if (step.exponent < thinnest - PLACED_BITS)
            return true;
        if (i >= FREE_STEPS)
            longest = (double)step.exponent - 1;
    }
}
