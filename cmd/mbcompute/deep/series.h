/*
 * Series approximation, for z^2 + c. From the start of the critical orbit, a small z0 leads to a
 * delta that is a polynomial in z0^2 and dc. It holds until the delta is some 2^-5 of Z, where BLA
 * gives out at 2^-30, and it serves every rebase of that size in the frame.
 */
#pragma once

#include "cmd/mbcompute/deep/step_plan.h"

/* A power of dc counts double, since after a rebase dc is usually the smaller by far. */
enum { SERIES_DEGREE = 6, SERIES_ROWS = SERIES_DEGREE / 2 + 1 };

struct coefficient {
    double x, y;
};

/* d at a place on the orbit is the sum of term[j][i] w^i c^j, in units of 2^exponent. */
struct polynomial {
    struct coefficient term[SERIES_ROWS][SERIES_DEGREE + 1];
    int rows, length[SERIES_ROWS]; /* later terms are too small to matter */
    const struct segment *segment;
    uint32_t at;
    int64_t exponent;
};

struct series {
    /* w is (z0 / 2^z_exponent)^2 and c is dc / 2^dc_exponent, so that neither is above 1. */
    int64_t z_exponent, dc_exponent;
    double tolerance, limit;

    size_t replaced; /* planned steps */
    struct polynomial end;
    struct plan_end outcome;
    struct polynomial checkpoint; /* where a trace can start; no segment if the series is short */
};

struct series_cache;

struct series_cache *series_cache_new(void);
void series_cache_free(struct series_cache *cache);

/* Finds or makes the series for lanes at the start of the critical orbit. It depends only on their
 * size and the scene. */
void series_for(struct series *series, const struct course *course);
