#include "cmd/mbcompute/formula/bla.h"

#include "common/formula/fold.h"

/* A crease at the distance X adds 2^FOLD_SHARE / X to p. No tolerance is above half of that power,
 * so a BLA step is taken only while d is less than half of the way to the crease. */
enum { FOLD_SHARE = -28 };

static bool is_holomorphic(const struct bla_step *bla)
{
    return !bla->mirrors && bla->b_conj.exponent == FLOATEXP_LEAST;
}

void bla_extend(struct bla_step *run, const struct bla_step *then)
{
    const bool plain = is_holomorphic(run) && is_holomorphic(then);
    if (then->mirrors)
        *run = (struct bla_step){.a = floatexp_conjugate(run->a),
                                 .b = floatexp_conjugate(run->b_conj),
                                 .b_conj = floatexp_conjugate(run->b),
                                 .p = run->p,
                                 .q = run->q,
                                 .mirrors = !run->mirrors};
    run->a = floatexp_times(then->a, run->a);
    run->b = floatexp_plus(floatexp_times(then->a, run->b), then->b);
    if (!plain)
        run->b_conj = floatexp_plus(floatexp_times(then->a, run->b_conj), then->b_conj);
}

struct floatexp bla_size_of_b(const struct bla_step *bla)
{
    const struct floatexp size = floatexp_size(bla->b);
    return is_holomorphic(bla) ? size : floatexp_plus(size, floatexp_size(bla->b_conj));
}

struct bla_step bla_merge(const struct bla_step *first, const struct bla_step *then)
{
    struct bla_step both = *first;
    bla_extend(&both, then);
    both.p = floatexp_plus(first->p, floatexp_times(then->p, floatexp_size(first->a)));
    both.q = floatexp_plus(floatexp_plus(first->q, then->q),
                           floatexp_times(then->p, bla_size_of_b(first)));
    return both;
}

/* Follows the step so far by negating the real part, the imaginary part, or both. */
static void mirror(struct bla_step *bla, bool real, bool imaginary)
{
    bla->a.x = real ? -bla->a.x : bla->a.x;
    bla->a.y = imaginary ? -bla->a.y : bla->a.y;
    bla->mirrors ^= real != imaginary;
}

/* Follows the step so far by the absolute values of these parts. */
static void fold(struct bla_step *bla, const struct floatexp parts[2], bool real, bool imaginary)
{
    for (int i = 0; i < 2; i++)
        if (i ? imaginary : real)
            bla->p = floatexp_plus(bla->p, floatexp_shifted(floatexp_over(floatexp_size(bla->a),
                                                                          floatexp_size(parts[i])),
                                                            FOLD_SHARE));
    mirror(bla, real && parts[0].x < 0, imaginary && parts[1].x < 0);
}

struct bla_step bla_single(const struct formula *formula, uint64_t n, struct floatexp z,
                           const struct step_parts *parts)
{
    const struct formula_step step = formula_step_at(formula, n);
    struct bla_step bla = {
        .a = FLOATEXP_ONE, .b = FLOATEXP_ONE, .b_conj = FLOATEXP_ZERO, .q = FLOATEXP_ZERO};
    bla.p = floatexp_scaled(floatexp_inverse(floatexp_size(z)), (step.power - 1) / 2.0);
    if (step.folds & (ABS_X | ABS_Y))
        fold(&bla, parts->part + PART_X, step.folds & ABS_X, step.folds & ABS_Y);
    if (step.folds) {
        mirror(&bla, false, step.folds & NEGATE_Y);
        fold_point(step, &z.x, &z.y);
    }
    bla.a = floatexp_scaled(floatexp_times(bla.a, floatexp_power(z, step.power - 1U)), step.power);
    if (step.folds & (ABS_U | ABS_V))
        fold(&bla, parts->part + PART_U, step.folds & ABS_U, step.folds & ABS_V);
    return bla;
}
