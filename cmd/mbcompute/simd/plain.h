/* The operations that differ between instruction sets, in C alone. A mask has all the bits of a
 * lane set, or none. */
#pragma once

#include <math.h>

#ifndef LANES
#define LANES 2
#define CHAINS 4
#endif
#define REGISTERS 16
#define TARGET

/* Whether a product and a sum are rounded once. Without the instruction that is very slow. */
#if !defined FUSED && defined FP_FAST_FMA
#define FUSED 1
#elif !defined FUSED
#define FUSED 0
#endif

#include "cmd/mbcompute/simd/types.h"

typedef vec_bits mask;

INLINE mask at_most(vec a, vec b)
{
    return (mask)(a <= b);
}

INLINE mask equal(vec a, vec b)
{
    return (mask)(a == b);
}

INLINE vec pick(mask which, vec chosen, vec otherwise)
{
    return (vec)((which & (mask)chosen) | (~which & (mask)otherwise));
}

/* Zero in the other lanes. */
INLINE vec only(mask which, vec value)
{
    return (vec)(which & (mask)value);
}

/* A bit for each lane of the mask that is set, the first lane lowest. */
INLINE unsigned lane_bits(mask which)
{
    unsigned bits = 0;
    for (int lane = 0; lane < LANES; lane++)
        bits |= (unsigned)(which[lane] & 1) << lane;
    return bits;
}

/* Stores the chosen lanes side by side. It may write a whole vector. */
INLINE void store_picked(double *to, mask which, vec value)
{
    for (int lane = 0; lane < LANES; lane++) {
        *to = value[lane];
        to += which[lane] & 1;
    }
}

/* a * b + c */
INLINE vec mul_add(vec a, vec b, vec c)
{
    if (!FUSED)
        return a * b + c;
    for (int lane = 0; lane < LANES; lane++)
        c[lane] = fma(a[lane], b[lane], c[lane]);
    return c;
}

/* c - a * b */
INLINE vec neg_mul_add(vec a, vec b, vec c)
{
    return mul_add(-a, b, c);
}

INLINE floats mul_add_floats(floats a, floats b, floats c)
{
    if (!FUSED)
        return a * b + c;
    for (int lane = 0; lane < 2 * LANES; lane++)
        c[lane] = fmaf(a[lane], b[lane], c[lane]);
    return c;
}

INLINE vec larger(vec a, vec b)
{
    return pick(at_most(a, b), b, a);
}

INLINE vec root(vec value)
{
    for (int lane = 0; lane < LANES; lane++)
        value[lane] = sqrt(value[lane]);
    return value;
}

INLINE floats root_floats(floats value)
{
    for (int lane = 0; lane < 2 * LANES; lane++)
        value[lane] = sqrtf(value[lane]);
    return value;
}

INLINE floats larger_floats(floats a, floats b)
{
    return (floats)(((a > b) & (words)a) | (~(a > b) & (words)b));
}
