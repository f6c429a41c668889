/* The orbits that a deep view's samples are measured from. Frames can share them. */
#pragma once

#include "cmd/mbcompute/orbit/reference_orbit.h"
#include "common/view/view.h"

#include <stdatomic.h>

struct reference {
    struct reference_orbit *centre; /* where samples start */
    /* From zero, where they are rebased, for each step of a hybrid that may come next. Unless it is
     * a Julia set, the first is the centre's. */
    struct reference_orbit *critical[MAX_HYBRID];
    struct series_cache *series; /* NULL unless the formula is z^2 + c */
    long bits;
    char *identity;
    atomic_uint holders;
};

/* Returns a hold on the reference for a view whose samples are 2^exponent apart, with orbits that
 * end where |z|^2 passes the threshold. The last one is kept, and serves again if it is just what a
 * new one would be. */
struct reference *reference_for(const struct view *view, double threshold, int64_t exponent);

/* Both accept NULL. */
void reference_hold(struct reference *reference);
void reference_release(struct reference *reference);
