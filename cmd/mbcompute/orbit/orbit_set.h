/* The reference orbits of a deep view. The frames of a film can share them. */
#pragma once

#include "cmd/mbcompute/orbit/reference_orbit.h"
#include "common/view/view.h"

#include <stdatomic.h>

enum { MOST_ORBITS = MAX_HYBRID + 1 };

struct orbit_set {
    /* Orbit k starts at zero, with step k of the formula: samples are rebased onto these. A Julia
     * set has one more after them, which starts at the centre of the view. */
    struct reference_orbit *orbit[MOST_ORBITS];
    uint32_t centre; /* the orbit on which samples start */
    long bits;
    char *identity;
    int64_t serial; /* no other set has had this number */
    atomic_uint holders;
};

/* Returns a hold on the orbits for a view whose samples are 2^exponent apart or more. An orbit ends
 * where |z|^2 passes the threshold. The last set is kept, and serves again if it is just what a new
 * set would be. */
struct orbit_set *orbit_set_for(const struct view *view, double threshold, int64_t exponent);

/* Lets go of the last set, and puts it in the orbit cache if there is one. */
void orbit_set_forget_last(void);

/* Both accept NULL. */
void orbit_set_hold(struct orbit_set *set);
void orbit_set_release(struct orbit_set *set);
