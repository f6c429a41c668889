/*
 * Bilinear approximation (BLA). While a difference d from the reference orbit is far smaller than
 * the orbit's Z, the step d -> 2 Z d + d^2 + dc is linear, and so is any run of such steps.
 */
#pragma once

#include "common/math/wide.h"

/* d -> a d + b dc. The squares left out come to at most p |d| + q |dc| of the result, so they
 * set the validity radius. */
struct bla_step {
    struct wide a, b, p, q;
};

/* Makes `run` go on through `then`; p and q are left alone. */
static inline void bla_extend(struct bla_step *run, const struct bla_step *then)
{
    run->a = wide_times(then->a, run->a);
    run->b = wide_plus(wide_times(then->a, run->b), then->b);
}

/* The BLA step that is `first` and then `then`. */
struct bla_step bla_merge(const struct bla_step *first, const struct bla_step *then);

/* The BLA step of the one step from z. */
struct bla_step bla_single(struct wide z);
