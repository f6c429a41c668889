/*
 * Series approximation, for z^2 + c. From any point Z of an orbit the first step is taken exactly,
 * and gives w = (2 Z + d) d. The later deltas are polynomials in w and dc. Those hold until a delta
 * is about 2^-5 of Z, where BLA gives out at 2^-30. A series mostly ends where Z is near zero, and
 * the next series starts there with a far smaller w. So series follow the periods of the orbit.
 *
 * Speed:
 * - Series gain 4.5 times on 5e227.
 * - Each is cached, to serve many blocks, which gains 5.9 times on flake.
 * - Making no short one for a few lanes, from a place that is seldom reached, gains 1.6 times on
 * shark13.
 * - Leaving out their smallest terms gains 1.5 times on dense.
 */
#pragma once

#include "cmd/mbcompute/plan/step_plan.h"

/* A power of dc counts double, since after a rebase dc is usually the smaller by far. */
enum { SERIES_DEGREE = 6, SERIES_ROWS = SERIES_DEGREE / 2 + 1 };

struct coefficient {
    double x, y;
};

/* d at a place on the orbit is the sum of term[j][i] w^i dc^j, in units of 2^exponent. */
struct polynomial {
    struct coefficient term[SERIES_ROWS][SERIES_DEGREE + 1];
    int rows, length[SERIES_ROWS]; /* later terms are too small to matter */
    uint64_t step;                 /* along the orbit; 0 if there is no polynomial */
    int64_t exponent;
};

/* All that a series depends on. Its variables are w and dc over 2 to these exponents. */
struct series_key {
    int64_t orbits; /* the serial number of the orbit set */
    int64_t orbit, step, w_exponent, dc_exponent;
    int64_t unit, tolerance, limit, goal; /* the cursor's */
};

struct series {
    struct series_key key;
    size_t replaced; /* how many planned steps it stands for */
    struct polynomial end;
    struct plan_end outcome;
    struct polynomial checkpoint; /* where a trace can start; none if the series is short */
};

/* Finds or makes the series from a cursor's place. Returns false if none is worth taking for that
 * many lanes. */
bool series_for(struct series *series, struct cursor *cursor, size_t lanes);

/* The series from the start of the orbit to that very step, for a w of up to 2^w_exponent. Returns
 * false if none is exact enough. */
bool series_to_step(struct series *series, struct cursor *cursor, int64_t w_exponent,
                    uint64_t step);
