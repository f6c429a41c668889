/* A place to search, and the orbits of points in it as differences from that of its centre. */
#pragma once

#include "common/math/precise_orbit.h"
#include "common/view/view.h"

struct region {
    const struct view *view;
    struct wide across; /* from the middle of the left edge to that of the right */
    double shape;       /* height over width */
    uint32_t longest;   /* no longer period is sought */
    struct wide *orbit;
    size_t length;
    uint64_t steps; /* taken so far by all walks: the measure of effort */
};

/* z and dz/dc after n steps, for the point `offset` from the centre. */
struct walk {
    struct wide offset, z, slope;
    uint32_t n;
    struct wide difference;
    size_t at;
};

/* Uses the view's limit, if it has one, as the longest period. */
void region_open(struct region *region, const struct view *view);
void region_close(struct region *region);

/* How far out an offset lies: at most 1 within the view. */
double region_remoteness(const struct region *region, struct wide offset);

struct walk walk_start(struct wide offset);

/* False once the orbit has escaped. */
bool walk_step(struct walk *walk, struct region *region);
