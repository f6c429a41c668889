/* Complex numbers in MPFR, and Lagrange's interpolation among them. */
#pragma once

#include "common/formula/precise_orbit.h"

struct precise_point {
    mpfr_t x, y;
};

/* Sets it to zero. */
void precise_point_init(struct precise_point *point, mpfr_prec_t bits);
void precise_point_clear(struct precise_point *point);

/* `product` must be neither of the factors. */
void precise_point_multiply(struct precise_point *product, const struct precise_point *a,
                            const struct precise_point *b);

/* The binary exponent of a - b. */
int64_t precise_point_gap(const struct precise_point *a, const struct precise_point *b);

/* A function's value at one place. */
struct node {
    struct precise_point place, value;
};

/* The binary exponent of the weight that node i has in interpolate(). It is cheap to find. */
int64_t interpolation_weight(const struct node *const *nodes, size_t count, size_t i,
                             const struct precise_point *place);

/* The value at a place of the polynomial through the nodes, to within 2^tolerance. */
void interpolate(struct precise_point *value, const struct node *const *nodes, size_t count,
                 const struct precise_point *place, int64_t tolerance);
