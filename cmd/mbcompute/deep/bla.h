/*
 * Bilinear approximation. While a difference d from the reference orbit is far smaller than the
 * orbit's Z, the step d -> 2 Z d + d^2 + dc is linear, and so is any run of such steps.
 */
#pragma once

#include "common/math/wide.h"

/* d -> a d + b dc. The squares left out come to at most p |d| + q |dc| of the result. */
struct skip {
    struct wide a, b, p, q;
};

/* Makes `run` go on through `then`; p and q are left alone. */
static inline void skip_extend(struct skip *run, const struct skip *then)
{
    run->a = wide_times(then->a, run->a);
    run->b = wide_plus(wide_times(then->a, run->b), then->b);
}

/* The skip that is `first` and then `then`. */
struct skip skip_join(const struct skip *first, const struct skip *then);

/* The skip of the one step from z. */
struct skip skip_from(struct wide z);
