#include "cmd/mbfind/jacobian.h"

struct jacobian jacobian_at(struct formula_step step, struct wide z, unsigned negative)
{
    const unsigned flipped = step.folds & negative;
    const bool x = flipped & ABS_X, u = flipped & ABS_U, v = flipped & ABS_V;
    const bool y = !(flipped & ABS_Y) != !(step.folds & NEGATE_Y);
    formula_fold(step, &z.x, &z.y);
    const struct wide factor =
        wide_scaled(wide_power(z, step.power - 1u), x == u ? step.power : -step.power);
    return (struct jacobian){.factor = u == v ? factor : wide_conjugate(factor),
                             .mirrors = (x == y) != (u == v)};
}

static unsigned if_negative(const mpfr_t part, enum fold fold)
{
    return mpfr_sgn(part) < 0 ? fold : 0;
}

struct jacobian jacobian_step(struct precise_orbit *z, struct wide from, struct formula_step step,
                              mpfr_prec_t bits)
{
    const unsigned before = if_negative(z->x, ABS_X) | if_negative(z->y, ABS_Y);
    precise_orbit_step(z, step, bits);
    return jacobian_at(step, from, before | if_negative(z->u, ABS_U) | if_negative(z->v, ABS_V));
}
