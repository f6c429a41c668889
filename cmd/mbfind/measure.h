/* The size, the way it lies and the kind of the component about a nucleus. */
#pragma once

#include "cmd/mbfind/region.h"

/* A nucleus is placed to the width of the view over 2 to this power. */
enum { SETTLED_BITS = 40 };

struct nucleus {
    uint32_t period;
    struct floatexp offset; /* from the region's centre */
    struct linear map;    /* takes the whole set to the copy, about its nucleus; it never mirrors */
    struct floatexp size; /* the root of the map's determinant */
    bool is_copy;         /* not a disc or the set itself, nor hidden, nor too thin to --stretch */
};

/* A copy lies within this many of its sizes from its nucleus: 2^(1/(p - 1)), for the power p. */
double set_radius(const struct view *view);

/* Fills in the rest from the period and the offset. False if the true period is a divisor. */
bool measure_nucleus(struct region *region, struct nucleus *nucleus);
