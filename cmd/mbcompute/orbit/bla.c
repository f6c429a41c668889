#include "cmd/mbcompute/orbit/bla.h"

/* No tolerance is above half of this, so with this share in p, d stays within half the way to a
 * fold. */
enum { FOLD_SHARE = -28 };

static bool is_holomorphic(const struct bla_step *bla)
{
    return !bla->mirrors && bla->b_conj.exponent == WIDE_LEAST;
}

void bla_extend(struct bla_step *run, const struct bla_step *then)
{
    const bool plain = is_holomorphic(run) && is_holomorphic(then);
    if (then->mirrors)
        *run = (struct bla_step){.a = wide_conjugate(run->a),
                                 .b = wide_conjugate(run->b_conj),
                                 .b_conj = wide_conjugate(run->b),
                                 .p = run->p,
                                 .q = run->q,
                                 .mirrors = !run->mirrors};
    run->a = wide_times(then->a, run->a);
    run->b = wide_plus(wide_times(then->a, run->b), then->b);
    if (!plain)
        run->b_conj = wide_plus(wide_times(then->a, run->b_conj), then->b_conj);
}

struct wide bla_size_of_b(const struct bla_step *bla)
{
    const struct wide size = wide_size(bla->b);
    return is_holomorphic(bla) ? size : wide_plus(size, wide_size(bla->b_conj));
}

struct bla_step bla_merge(const struct bla_step *first, const struct bla_step *then)
{
    struct bla_step both = *first;
    bla_extend(&both, then);
    both.p = wide_plus(first->p, wide_times(then->p, wide_size(first->a)));
    both.q = wide_plus(wide_plus(first->q, then->q), wide_times(then->p, bla_size_of_b(first)));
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
static void fold(struct bla_step *bla, const struct wide parts[2], bool real, bool imaginary)
{
    for (int i = 0; i < 2; i++)
        if (i ? imaginary : real)
            bla->p =
                wide_plus(bla->p, wide_shifted(wide_over(wide_size(bla->a), wide_size(parts[i])),
                                               FOLD_SHARE));
    mirror(bla, real && parts[0].x < 0, imaginary && parts[1].x < 0);
}

struct bla_step bla_single(struct formula_step step, struct wide z,
                           const struct wide parts[FOLD_PARTS])
{
    struct bla_step bla = {.a = WIDE_ONE, .b = WIDE_ONE, .b_conj = WIDE_ZERO, .q = WIDE_ZERO};
    bla.p = wide_scaled(wide_inverse(wide_size(z)), (step.power - 1) / 2.0);
    if (step.folds) {
        fold(&bla, parts + FOLD_X, step.folds & ABS_X, step.folds & ABS_Y);
        mirror(&bla, false, step.folds & NEGATE_Y);
        formula_fold(step, &z.x, &z.y);
    }
    bla.a = wide_scaled(wide_times(bla.a, wide_power(z, step.power - 1U)), step.power);
    if (step.folds & (ABS_U | ABS_V))
        fold(&bla, parts + FOLD_U, step.folds & ABS_U, step.folds & ABS_V);
    return bla;
}
