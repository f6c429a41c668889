#include "cmd/mbcompute/exact/short_square.h"

#include "cmd/mbcompute/exact/quad.h"

enum { MOST_QUADS = MOST_SHORT_TERMS / 4 };

#define EACH_QUAD(k, count) _Pragma("GCC unroll 10") for (size_t k = 0; (k) < (count); (k)++)

/* The first terms of a times b. Loads that straddled b's vectors would stall, so they are shuffled.
 */
QUAD_INLINE void multiply(quad *product, const double *a, const quad *b, const size_t quads)
{
    quad sum[MOST_QUADS] = {0};
    EACH_QUAD(k, quads)
    {
        const quad before = k ? b[k - 1] : quad_of(0),
                   by_two = __builtin_shufflevector(before, b[k], 2, 3, 4, 5);
        const quad shifted[] = {b[k], __builtin_shufflevector(by_two, b[k], 1, 4, 3, 6), by_two,
                                __builtin_shufflevector(before, by_two, 1, 4, 3, 6)};
        EACH_QUAD(shift, 4)
        EACH_QUAD(i, quads - k)
        sum[k + i] = quad_mul_add(quad_of(a[4 * i + shift]), shifted[shift], sum[k + i]);
    }
    EACH_QUAD(k, quads)
    product[k] = sum[k];
}

/* (x + iy)^2 = (x + y)(x - y) + i 2x y */
QUAD_INLINE void square(quad *re, quad *im, const size_t quads)
{
    quad sum[MOST_QUADS], twice[MOST_QUADS], difference[MOST_QUADS];
    EACH_QUAD(k, quads)
    sum[k] = re[k] + im[k], difference[k] = re[k] - im[k], twice[k] = re[k] + re[k];
    multiply(re, (const double *)sum, difference, quads);
    multiply(im, (const double *)twice, im, quads);
}

/* Each length has code of its own, which keeps the sums in registers. */
QUAD_TARGET void short_square(double *re, double *im, size_t terms)
{
#define QUADS(count) \
    case 4 * (count): \
        square((quad *)re, (quad *)im, count); \
        break

    switch (terms) {
        QUADS(3);
        QUADS(4);
        QUADS(5);
        QUADS(6);
        QUADS(7);
        QUADS(8);
        QUADS(9);
    default:
        square((quad *)re, (quad *)im, MOST_QUADS);
    }
}
