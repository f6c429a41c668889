/*
 * Series approximation, for z^2 + c. From any point Z of an orbit the first step is taken exactly,
 * and gives w = (2 Z + d) d. The later deltas are polynomials in w and dc. Those hold until a delta
 * is about 2^-5 of Z, where BLA gives out at 2^-30. A series mostly ends where Z is near zero, and
 * the next series starts there with a far smaller w. So series follow the periods of the orbit.
 *
 * Speed:
 * - Series gain 4.5 times on 5e227.
 * - Each is cached, to serve many blocks, which gains 5.9 times on flake.
 * - Leaving out their smallest terms gains 1.5 times on dense.
 */
#pragma once

#include "cmd/mbcompute/deep/step_plan.h"

/* A power of dc counts double, since after a rebase dc is usually the smaller by far. */
enum { SERIES_DEGREE = 6, SERIES_ROWS = SERIES_DEGREE / 2 + 1 };

struct coefficient {
    double x, y;
};

/* d at a place on the orbit is the sum of term[j][i] w^i dc^j, in units of 2^exponent. */
struct polynomial {
    struct coefficient term[SERIES_ROWS][SERIES_DEGREE + 1];
    int rows, length[SERIES_ROWS]; /* later terms are too small to matter */
    const struct segment *segment;
    uint32_t at;
    int64_t exponent;
};

/* All that a series depends on. Its variables are w and dc over 2 to these exponents. */
struct series_key {
    int64_t orbits; /* the serial number of the orbit set */
    const struct segment *segment;
    int64_t at, w_exponent, dc_exponent;
    int64_t unit, tolerance, limit; /* the scene's */
};

struct series {
    struct series_key key;
    size_t replaced; /* how many planned steps it stands for */
    struct polynomial end;
    struct plan_end outcome;
    struct polynomial checkpoint; /* where a trace can start; no segment if the series is short */
};

/* Finds or makes the series from a cursor's place. Returns false if none is worth taking. */
bool series_for(struct series *series, const struct cursor *cursor);
