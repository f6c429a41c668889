#include "cmd/mbcompute/deep/bla.h"

struct skip skip_join(const struct skip *first, const struct skip *then)
{
    struct skip both = *first;
    skip_extend(&both, then);
    both.p = wide_plus(first->p, wide_times(then->p, wide_size(first->a)));
    both.q = wide_plus(wide_plus(first->q, then->q), wide_times(then->p, wide_size(first->b)));
    return both;
}

struct skip skip_from(struct wide z)
{
    const struct wide twice = wide_shifted(z, 1);
    return (struct skip){twice, WIDE_ONE, wide_inverse(wide_size(twice)), WIDE_ZERO};
}
