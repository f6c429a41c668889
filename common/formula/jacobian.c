#include "common/formula/jacobian.h"

#include "common/formula/fold.h"

/* The step from z. `negative` has the bit ABS_X set if x is negative, and so for y, u and v. z
 * alone cannot tell, as one part may be too small beside the other. */
static struct jacobian jacobian_at(struct formula_step step, struct floatexp z, unsigned negative)
{
    const unsigned flipped = step.folds & negative;
    const bool x = flipped & ABS_X, u = flipped & ABS_U, v = flipped & ABS_V;
    const bool y = !(flipped & ABS_Y) != !(step.folds & NEGATE_Y);
    fold_point(step, &z.x, &z.y);
    const struct floatexp factor =
        floatexp_scaled(floatexp_power(z, step.power - 1u), x == u ? step.power : -step.power);
    return (struct jacobian){.factor = u == v ? factor : floatexp_conjugate(factor),
                             .mirrors = (x == y) != (u == v)};
}

static unsigned if_negative(const mpfr_t part, enum fold fold)
{
    return mpfr_sgn(part) < 0 ? fold : 0;
}

struct jacobian jacobian_step(struct precise_orbit *z, struct floatexp from,
                              const struct formula *formula, uint64_t n, mpfr_prec_t bits,
                              struct step_parts *parts)
{
    const unsigned before = if_negative(z->x, ABS_X) | if_negative(z->y, ABS_Y);
    precise_orbit_step(z, formula, n, bits, parts);
    return jacobian_at(formula_step_at(formula, n), from,
                       before | if_negative(z->u, ABS_U) | if_negative(z->v, ABS_V));
}

/* |part + change| - |part|, by cases of sign. Adds `fold` to *negative if the sum is. */
static struct floatexp folded_change(struct floatexp part, struct floatexp change, enum fold fold,
                                     unsigned *negative)
{
    const bool below = floatexp_plus(part, change).x < 0;
    *negative |= below ? fold : 0;
    if (below != (part.x < 0))
        change = floatexp_plus(floatexp_shifted(part, 1), change);
    change.x = below ? -change.x : change.x;
    return change;
}

/* The difference after absolute values are taken, of either part or both: `folds` has the bit
 * `first` for the real part, and the next bit for the imaginary. */
static struct floatexp fold_difference(struct floatexp difference, struct floatexp re,
                                       struct floatexp im, unsigned folds, enum fold first,
                                       unsigned *negative)
{
    struct floatexp x = floatexp_from(difference.x, 0, difference.exponent);
    struct floatexp y = floatexp_from(difference.y, 0, difference.exponent);
    if (folds & first)
        x = folded_change(re, x, first, negative);
    if (folds & first << 1)
        y = folded_change(im, y, first << 1, negative);
    return floatexp_plus(x, (struct floatexp){.y = y.x, .exponent = y.exponent});
}

/* (a^power - b^power) / (a - b), without subtracting. */
static struct floatexp power_quotient(struct floatexp a, struct floatexp b, unsigned power)
{
    struct floatexp sum = floatexp_plus(a, b), raised = b;
    for (unsigned i = 2; i < power; i++) {
        raised = floatexp_times(raised, b);
        sum = floatexp_plus(floatexp_times(sum, a), raised);
    }
    return sum;
}

struct jacobian jacobian_delta_step(const struct formula *formula, uint64_t n, struct floatexp z,
                                    struct floatexp reference, const struct step_parts *parts,
                                    struct floatexp *delta)
{
    const struct formula_step step = formula_step_at(formula, n);
    unsigned negative = 0;
    if (step.folds & (ABS_X | ABS_Y))
        *delta = fold_difference(*delta, parts->part[PART_X], parts->part[PART_Y], step.folds,
                                 ABS_X, &negative);
    if (step.folds & NEGATE_Y)
        *delta = floatexp_conjugate(*delta);
    struct floatexp folded = z;
    fold_point(step, &folded.x, &folded.y);
    fold_point(step, &reference.x, &reference.y);
    *delta = floatexp_times(power_quotient(folded, reference, step.power), *delta);
    if (step.folds & (ABS_U | ABS_V))
        *delta = fold_difference(*delta, parts->part[PART_U], parts->part[PART_V], step.folds,
                                 ABS_U, &negative);
    return jacobian_at(step, z, negative);
}

/* Without creases, one such map makes the period exactly w^p or conj(w)^p. With them none need: the
 * crease may lie at any angle, and is put where the whole set has it. */
struct linear jacobian_upright(const struct formula *formula, struct linear fz)
{
    const struct formula_step first = formula->step[0];
    if (first.folds & ABS_FOLDS)
        return linear_times(fz, floatexp_inverse(linear_norm(fz)));
    const bool mirrors = !linear_is_complex(fz);
    const struct floatexp factor = mirrors ? fz.b : fz.a;
    const int turns = mirrors == !(first.folds & NEGATE_Y) ? first.power + 1 : 1 - first.power;
    const double angle = atan2(factor.y, factor.x) / turns;
    return (struct linear){.a = floatexp_from(cos(angle), sin(angle), 0), .b = FLOATEXP_ZERO};
}

struct linear jacobian_mirror(const struct formula *formula)
{
    const double side = formula->step[0].folds & (ABS_Y | ABS_V) ? -1 : 1;
    return (struct linear){.a = FLOATEXP_ZERO, .b = floatexp_from(side, 0, 0)};
}
