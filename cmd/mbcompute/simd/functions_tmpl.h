/* Elementary functions on vectors. Unlike libm's, they give the same bits on every system. */
#pragma once

#include "cmd/mbcompute/simd/vector.h"
#include "common/base/macros.h"

#include <float.h>
#include <math.h>

/* A complex number in each lane. */
struct points {
    vec re, im;
};

INLINE struct points product(struct points a, struct points b)
{
    return (struct points){.re = neg_mul_add(a.im, b.im, a.re * b.re),
                           .im = mul_add(a.im, b.re, a.re * b.im)};
}

/* a b + c */
INLINE struct points product_plus(struct points a, struct points b, struct points c)
{
    return (struct points){.re = mul_add(a.re, b.re, neg_mul_add(a.im, b.im, c.re)),
                           .im = mul_add(a.re, b.im, mul_add(a.im, b.re, c.im))};
}

INLINE struct points squared(struct points a)
{
    return (struct points){.re = neg_mul_add(a.im, a.im, a.re * a.re), .im = (a.re + a.re) * a.im};
}

INLINE vec norm(vec x, vec y)
{
    return mul_add(x, x, y * y);
}

INLINE vec nearest_whole(vec value)
{
    return (value + INTEGER_SHIFT) - INTEGER_SHIFT;
}

INLINE vec smaller(vec a, vec b)
{
    return pick(at_most(a, b), a, b);
}

INLINE vec taxicab(vec x, vec y)
{
    return absolute(x) + absolute(y);
}

/* `value`, negated where `sign` is negative. */
INLINE vec times_sign(vec value, vec sign)
{
    return (vec)((vec_bits)value ^ ((vec_bits)sign & ~(uint64_t)INT64_MAX));
}

/* For whole numbers that are not negative. */
INLINE vec modulo(vec value, double divisor)
{
    return value - nearest_whole(mul_add(value + 0.5, splat(1 / divisor), splat(-0.5))) * divisor;
}

INLINE double largest_lane(vec values)
{
    vec largest = values;
#pragma GCC unroll 8
    for (int lane = 1; lane < LANES; lane++)
        largest = larger(splat(values[lane]), largest);
    return largest[0];
}

INLINE mask every_lane(void)
{
    return (mask) ~(mask){0};
}

INLINE size_t count_lanes(mask which)
{
    return (size_t)__builtin_popcount(lane_bits(which));
}

INLINE size_t count_all(const mask which[CHAINS])
{
    size_t count = 0;
    EACH_CHAIN (k)
        count += count_lanes(which[k]);
    return count;
}

/* 1 / sqrt(value), good to 5e-6; for zero it is large, and finite. Halving the bits of a double
 * nearly takes its root, and two steps of Newton's method improve on that. */
INLINE vec inverse_root(vec value)
{
    const vec half = value * 0.5;
    vec guess = (vec)(0x5fe6eb50c7b537a9 - ((vec_bits)value >> 1));
    guess *= neg_mul_add(half * guess, guess, splat(1.5));
    return guess * neg_mul_add(half * guess, guess, splat(1.5));
}

/* 2^exponent, for whole numbers within the range of doubles. */
INLINE vec powers_of_2(vec exponent)
{
    return (vec)((vec_bits)(exponent + (INTEGER_SHIFT + 1023)) << 52);
}

/* The power of 2 that scales a normal number above zero to between 1 and 2. */
INLINE vec inverse_power_of_2(vec value)
{
    return (vec)((vec_bits)splat(0x1p1023) - ((vec_bits)value & (vec_bits)splat(INFINITY)));
}

/* The whole part of the binary logarithm, for numbers that are not negative. */
INLINE vec binary_exponent(vec value)
{
    return (vec)((vec_bits)value >> 52 | (vec_bits)splat(0x1p52)) - (0x1p52 + 1023);
}

/* 2^exponent within the range of doubles; good to 1e-14. */
INLINE vec binary_power(vec exponent)
{
    const vec whole = nearest_whole(exponent), rest = (exponent - whole) * M_LN2;
    vec sum = splat(1);
#pragma GCC unroll 11
    for (int k = 11; k; k--)
        sum = mul_add(sum, rest * (1.0 / k), splat(1));
    return sum * powers_of_2(whole);
}

/* Of up to half a turn either way; good to 1e-13. An eighth of the angle is doubled thrice. */
INLINE void cosine_and_sine(vec turns, vec *cosine, vec *sine)
{
    const vec angle = turns * M_PI_4, square = angle * angle;
    vec c = splat(1), s = c;
#pragma GCC unroll 6
    for (int k = 12; k; k -= 2) {
        c = neg_mul_add(c, square * (1.0 / (k * (k - 1))), splat(1));
        s = neg_mul_add(s, square * (1.0 / (k * (k + 1))), splat(1));
    }
    s *= angle;
    for (int i = 0; i < 3; i++) {
        const vec twice = (c + c) * s;
        c = (c + s) * (c - s);
        s = twice;
    }
    *cosine = c, *sine = s;
}

/* The sum of square^k / (2k + 1) over an even number of terms: atanh(s)/s at s^2, and atan(s)/s at
 * -s^2. Taking the terms in pairs halves the chain of steps that wait for each other. */
INLINE vec odd_series(vec square, const int terms)
{
    const vec fourth = square * square;
    vec sum = fourth;
#pragma GCC unroll 8
    for (int k = terms - 2; k >= 0; k -= 2) {
        const vec pair = mul_add(square, splat(1.0 / (2 * k + 3)), splat(1.0 / (2 * k + 1)));
        sum = k == terms - 2 ? pair : mul_add(sum, fourth, pair);
    }
    return sum;
}

/* For normal numbers above zero; good to 3e-11. */
INLINE vec binary_log(vec value)
{
    /* value = 2^exponent * m, with m between sqrt(1/2) and sqrt(2). */
    const vec_bits one = (vec_bits)splat(1);
    const vec_bits biased = ((vec_bits)value + (one - (vec_bits)splat(M_SQRT1_2))) >> 52;
    const vec m = (vec)((vec_bits)value + one - (biased << 52));
    const vec exponent = (vec)(biased | (vec_bits)splat(0x1p52)) - (0x1p52 + 1023);

    const vec s = (m - 1) / (m + 1);
    return mul_add(s * (2 / M_LN2), odd_series(s * s, 6), exponent);
}

/* atan2(y, x) away from the origin; good to 1e-9, and negative, even as a float, if y is. */
INLINE vec argument(vec x, vec y)
{
    const vec across = absolute(x), up = absolute(y), zero = splat(0);
    const mask flat = at_most(up, across);
    const vec small = pick(flat, up, across), large = larger(across, up);

    /* Past pi/8, measure from the diagonal. */
    const mask near_axis = at_most(small, large * (M_SQRT2 - 1));
    const vec t = pick(near_axis, small, small - large) / pick(near_axis, large, small + large);
    vec angle = mul_add(t, odd_series(-t * t, 10), pick(near_axis, zero, splat(M_PI_4)));

    angle = pick(flat, angle, M_PI_2 - angle);
    angle = pick(at_most(zero, x), angle, M_PI - angle);
    return pick(at_most(zero, y), angle, -larger(angle, splat(FLT_MIN)));
}
