/* The orbit of a point in a region, by perturbation. */
#pragma once

#include "cmd/mbfind/region.h"

/* z and dz/dc after n steps, for the point `offset` from the centre. */
struct walk {
    struct floatexp offset, z;
    struct linear slope;
    uint32_t n;
    struct jacobian last;       /* of the last step, for formulas other than z^2 + c */
    struct floatexp difference; /* from z(at) of the reference that starts at `phase` */
    uint32_t phase;
    size_t at;
};

struct walk walk_start(struct floatexp offset);

/* False once the orbit has escaped. */
bool walk_step(struct walk *walk, struct region *region);
