/* A place to search, and the reference orbits of its centre. */
#pragma once

#include "cmd/mbfind/jacobian.h"
#include "common/view/view.h"

enum { ESCAPED_EXPONENT = 8 };

/* What the folds of a step act on, each part with an exponent of its own. */
struct fold_parts {
    struct wide x, y, u, v;
};

struct reference {
    struct wide *z;           /* from z(0) to z(length) */
    struct fold_parts *parts; /* for each step; NULL if the formula takes no absolute value */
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
double region_remoteness(const struct region *region, struct wide offset);

/* True if an offset is shorter on the screen than the width over 2^bits. */
bool region_is_within(const struct region *region, struct wide offset, int bits);
