/* A place to search, and the reference orbits of its centre. */
#pragma once

#include "common/formula/jacobian.h"
#include "common/view/view.h"

enum { ESCAPED_EXPONENT = 8 };

struct reference {
    struct floatexp *z;       /* from z(0) to z(length) */
    struct step_parts *parts; /* for each step; NULL if the formula has no creases */
    size_t length;
};

struct region {
    const struct view *view;
    bool quadratic;
    struct linear axes; /* from the screen, in widths of the view, to offsets on the plane */
    double shape;       /* height over width */
    uint32_t longest;   /* no longer period is sought */
    struct reference reference[MAX_HYBRID]; /* starting at each step of a hybrid */
    uint64_t steps;                         /* taken so far by all walks: the measure of effort */
};

/* Uses the view's limit, if it has one, as the longest period. */
void region_open(struct region *region, const struct view *view);
void region_close(struct region *region);

/* How far out an offset lies: at most 1 within the view. */
double region_remoteness(const struct region *region, struct floatexp offset);

/* True if an offset is shorter on the screen than the width over 2^bits. */
bool region_is_within(const struct region *region, struct floatexp offset, int bits);
