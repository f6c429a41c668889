/*
 * Bilinear approximation (BLA). While a difference d from the reference orbit is far smaller than
 * the orbit's Z, the step d -> 2 Z d + d^2 + dc is linear, and so is any run of such steps.
 * So are those of other formulas, while d cannot cross a fold; there a fold is just a mirror.
 */
#pragma once

#include "common/math/formula.h"
#include "common/math/wide.h"

/* d -> a d + b dc + b_conj conj(dc), with conj(d) for d if it mirrors. The squares left out come
 * to at most p |d| + q |dc| of the result, so they set the validity radius. */
struct bla_step {
    struct wide a, b, b_conj, p, q;
    bool mirrors;
};

/* The numbers that a step may fold: Z = X + iY, and its power U + iV. */
enum { FOLD_X, FOLD_Y, FOLD_U, FOLD_V, FOLD_PARTS };

/* Makes `run` go on through `then`; p and q are left alone. */
void bla_extend(struct bla_step *run, const struct bla_step *then);

/* A bound on what it makes of a dc of size 1. */
struct wide bla_size_of_b(const struct bla_step *bla);

/* The BLA step that is `first` and then `then`. */
struct bla_step bla_merge(const struct bla_step *first, const struct bla_step *then);

/* The BLA step of the one step from z. `parts` are real, and read only where the step takes their
 * absolute value. */
struct bla_step bla_single(struct formula_step step, struct wide z,
                           const struct wide parts[FOLD_PARTS]);
