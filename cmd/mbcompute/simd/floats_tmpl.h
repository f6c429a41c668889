/* Floats, twice as many to a vector as doubles: for results that need no more than they hold. */
#pragma once

#include "cmd/mbcompute/simd/functions_tmpl.h"

#define EACH_PAIR(p) EACH (p, PAIRS)

/* Two chains make one vector of floats. A last chain with no partner is taken twice. */
enum { PAIRS = (CHAINS + 1) / 2 };

INLINE size_t partner(size_t pair)
{
    return MIN(2 * pair + 1, CHAINS - 1);
}

/* A shuffle needs its order as a list of constants. This is the list of f(at), where `at` runs over
 * the lanes of floats in vector number i. */
#define WORD_LIST(f, i) LANE_LIST(LANES, f, 2 * (i)), LANE_LIST(LANES, f, 2 * (i) + 1)
#define LANE_LIST(lanes, f, i) LANE_LIST_OF(lanes, f, (i) * (lanes))
#define LANE_LIST_OF(lanes, f, i) LANE_LIST_##lanes(f, i)
#define LANE_LIST_1(f, i) f(i)
#define LANE_LIST_2(f, i) f(i), f((i) + 1)
#define LANE_LIST_4(f, i) LANE_LIST_2(f, i), LANE_LIST_2(f, (i) + 2)
#define LANE_LIST_8(f, i) LANE_LIST_4(f, i), LANE_LIST_4(f, (i) + 4)
#define SAME(at) (at)
#define LOW_HALF(at) (2 * (at))

INLINE floats to_floats(vec first, vec second)
{
    return __builtin_shufflevector(__builtin_convertvector(first, vec_f32),
                                   __builtin_convertvector(second, vec_f32), WORD_LIST(SAME, 0));
}

INLINE floats floats_of_pair(const vec chains[CHAINS], size_t pair)
{
    return to_floats(chains[2 * pair], chains[partner(pair)]);
}

INLINE words low_words(vec_bits first, vec_bits second)
{
    return __builtin_shufflevector((words)first, (words)second, WORD_LIST(LOW_HALF, 0));
}

/* What was the first of a pair, or the second. */
INLINE vec half_of(floats pair, bool second)
{
    const vec_f32 half = second ? __builtin_shufflevector(pair, pair, LANE_LIST(LANES, SAME, 1))
                                : __builtin_shufflevector(pair, pair, LANE_LIST(LANES, SAME, 0));
    return __builtin_convertvector(half, vec);
}

/* For whole numbers below 2^32. */
INLINE words words_of_pair(const vec chains[CHAINS], size_t pair)
{
    return low_words((vec_bits)(chains[2 * pair] + INTEGER_SHIFT),
                     (vec_bits)(chains[partner(pair)] + INTEGER_SHIFT));
}

INLINE floats splat_floats(float value)
{
    return value - (floats){0};
}

INLINE floats absolute_floats(floats value)
{
    return (floats)((words)value & INT32_MAX);
}

INLINE floats norm_floats(floats x, floats y)
{
    return mul_add_floats(x, x, y * y);
}

/* `which` has all bits of a lane set, or none. */
INLINE floats pick_floats(words which, floats chosen, floats otherwise)
{
    return (floats)((which & (words)chosen) | (~which & (words)otherwise));
}

/* The sum of coefficient[k] t^k over an even number of terms, in pairs as in odd_series(). */
INLINE floats polynomial(floats t, const float *coefficient, const int terms)
{
    const floats square = t * t;
    floats sum = square;
#pragma GCC unroll 4
    for (int k = terms - 2; k >= 0; k -= 2) {
        const floats pair =
            mul_add_floats(t, splat_floats(coefficient[k + 1]), splat_floats(coefficient[k]));
        sum = k == terms - 2 ? pair : mul_add_floats(sum, square, pair);
    }
    return sum;
}

/* exponent + log2(m). Four terms do for m between sqrt(1/2) and sqrt(2), and six from 1/2 to 2. */
INLINE floats plus_binary_log(floats exponent, floats m, const int terms)
{
    static const float series[] = {(float)(2 / M_LN2),     (float)(2 / M_LN2 / 3),
                                   (float)(2 / M_LN2 / 5), (float)(2 / M_LN2 / 7),
                                   (float)(2 / M_LN2 / 9), (float)(2 / M_LN2 / 11)};
    const floats s = (m - 1) / (m + 1);
    return mul_add_floats(s, polynomial(s * s, series, terms), exponent);
}

/* Of the size of a normal number. Without its sign, no sum below can overflow. */
INLINE floats binary_log_floats(floats value)
{
    value = absolute_floats(value);
    const words exponent = ((words)value - (words)splat_floats((float)M_SQRT1_2)) >> 23;
    const floats m = (floats)((words)value - exponent * (1 << 23));
    return plus_binary_log(__builtin_convertvector(exponent, floats), m, 4);
}

/* atan2(y, x) away from the origin; good to 3e-7, and below zero if y has a minus sign. */
INLINE floats argument_floats(floats x, floats y)
{
    /* (atan t - t) / t^3 by t^2, through the Chebyshev nodes from 0 to 1. */
    static const float fit[] = {-0.333333231F,  0.199986812F,  -0.142570449F,  0.108657591F,
                                -0.0800968172F, 0.0489143216F, -0.0200267477F, 0.00386673892F};
    const floats across = absolute_floats(x), up = absolute_floats(y);
    const words steep = up > across, swap = ((words)across ^ (words)up) & steep;
    const floats t = (floats)((words)up ^ swap) / (floats)((words)across ^ swap);
    const floats octant = mul_add_floats(t * t * t, polynomial(t * t, fit, LENGTH(fit)), t);

    const floats quadrant = pick_floats(steep, (float)M_PI_2 - octant, octant);
    const floats half = pick_floats(x < 0, (float)M_PI - quadrant, quadrant);
    const words below = (words)y >> 31;
    return (floats)((words)(half + (floats)(below & (words)splat_floats(FLT_MIN))) |
                    (below & INT32_MIN));
}

/* Where lane `at` comes from: 11 is the inverse of 3, for any number of lanes up to 16. */
#define FOR_A(at) ((at)*11 % (2 * LANES))
#define FOR_B(at) FOR_A((at) + 4 * LANES - 1)
#define FOR_C(at) FOR_A((at) + 4 * LANES - 2)
#define SECOND_IF(third, at) ((at) % (2 * LANES) + ((at) % 3 == (third) ? 2 * LANES : 0))
#define A_OR_B(at) SECOND_IF(1, at)
#define OR_C(at) SECOND_IF(2, at)
#define WOVEN(a, b, c, i) \
    __builtin_shufflevector(__builtin_shufflevector(a, b, WORD_LIST(A_OR_B, i)), c, \
                            WORD_LIST(OR_C, i))

/* Turns a0 a1 ..., b0 b1 ..., c0 c1 ... into a0 b0 c0 a1 b1 c1 ... Each value first moves to the
 * lane that it ends in. */
INLINE void interleave_three(words three[3])
{
    const words a = __builtin_shufflevector(three[0], three[0], WORD_LIST(FOR_A, 0)),
                b = __builtin_shufflevector(three[1], three[1], WORD_LIST(FOR_B, 0)),
                c = __builtin_shufflevector(three[2], three[2], WORD_LIST(FOR_C, 0));
    three[0] = WOVEN(a, b, c, 0);
    three[1] = WOVEN(a, b, c, 1);
    three[2] = WOVEN(a, b, c, 2);
}
