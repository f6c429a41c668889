/*
 * Near a small copy of period L, a sample comes back near zero every L steps. The return map takes
 * it from one such visit to the next. It is a series in z^2 and dc, and often just Z + A z^2 + B
 * dc: the Mandelbrot set's own formula, which is why the copy looks as it does. Iterating that map
 * takes a few products for each period, and needs the reference orbit for one period only.
 *
 * Speed: return maps gain 11 times on shark28, and 1.6 times on flake.
 */
#pragma once

#include "cmd/mbcompute/plan/series.h"

enum { MOST_MAPS = 8 };

/* z is in units of 2^exponent, and the map holds for |z| up to 1. */
struct return_map {
    uint64_t period;
    int64_t exponent;
    struct polynomial series; /* in z^2, and in a lane's offset times dc_scale */
    double dc_scale;
    int degree, dc_degree; /* in z^2: of the map, and of its derivative by dc */

    /* The map rounds each z to the precision of Z, so it serves a lane only while the block is wide
     * enough there. The spread is the square of that width. A period multiplies it by gain |z|^2,
     * and adds dc_spread. */
    double gain, dc_spread, least_spread;
};

struct return_maps {
    struct return_map map[MOST_MAPS]; /* in order of their periods */
    size_t count;
    bool from_start; /* the last map can take samples from their very first step */
};

/* Finds the maps that serve a block, from a cursor at its start. */
void return_maps_find(struct return_maps *maps, const struct cursor *start);
