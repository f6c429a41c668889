#include "cmd/mbcompute/deep/bla.h"

struct bla_step bla_merge(const struct bla_step *first, const struct bla_step *then)
{
    struct bla_step both = *first;
    bla_extend(&both, then);
    both.p = wide_plus(first->p, wide_times(then->p, wide_size(first->a)));
    both.q = wide_plus(wide_plus(first->q, then->q), wide_times(then->p, wide_size(first->b)));
    return both;
}

struct bla_step bla_single(struct wide z)
{
    const struct wide twice = wide_shifted(z, 1);
    return (struct bla_step){
        .a = twice, .b = WIDE_ONE, .p = wide_inverse(wide_size(twice)), .q = WIDE_ZERO};
}
