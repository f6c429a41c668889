/*
 * Bilinear approximation (BLA). While a sample's delta d from the reference orbit is far smaller
 * than the orbit's point Z, the step d -> 2 Z d + d^2 + dc is linear in d and dc. So is any run of
 * such steps, and one product then stands for them all. Other formulas are linear too, as long as d
 * cannot cross a crease; there a fold is just a mirror.
 *
 * Speed: it gains 4.5 times on 1e50, and 9 times on ship330.
 */
#pragma once

#include "common/formula/precise_orbit.h"

/* d -> a d + b dc + b_conj conj(dc), with conj(d) for d if it mirrors. The squares left out come
 * to at most p |d| + q |dc| of the result, so they set the validity radius. */
struct bla_step {
    struct floatexp a, b, b_conj, p, q;
    bool mirrors;
};

/* Makes `run` go on through `then`; p and q are left alone. */
void bla_extend(struct bla_step *run, const struct bla_step *then);

/* A bound on what the step makes of a dc of size 1. */
struct floatexp bla_size_of_b(const struct bla_step *bla);

/* The BLA step that is `first` and then `then`. */
struct bla_step bla_merge(const struct bla_step *first, const struct bla_step *then);

/* The BLA step for step n alone, from the point z. `parts` are read only if it has creases. */
struct bla_step bla_single(const struct formula *formula, uint64_t n, struct floatexp z,
                           const struct step_parts *parts);
