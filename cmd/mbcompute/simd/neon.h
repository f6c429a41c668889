/* The operations of plain.h for arm64. */
#pragma once

#include <arm_neon.h>

#define LANES 2
#define CHAINS 6
#define REGISTERS 32
#define TARGET

#include "cmd/mbcompute/simd/types.h"

typedef vec_bits mask;

INLINE mask at_most(vec a, vec b)
{
    return vcleq_f64(a, b);
}

INLINE mask equal(vec a, vec b)
{
    return vceqq_f64(a, b);
}

INLINE vec pick(mask which, vec chosen, vec otherwise)
{
    return vbslq_f64(which, chosen, otherwise);
}

INLINE vec only(mask which, vec value)
{
    return (vec)(which & (mask)value);
}

INLINE unsigned lane_bits(mask which)
{
    return (unsigned)vaddvq_u64(which & (mask){1, 2});
}

INLINE void store_picked(double *to, mask which, vec value)
{
    store(to, pick(vdupq_laneq_u64(which, 0), value, vdupq_laneq_f64(value, 1)));
}

INLINE vec mul_add(vec a, vec b, vec c)
{
    return vfmaq_f64(c, a, b);
}

INLINE vec neg_mul_add(vec a, vec b, vec c)
{
    return vfmsq_f64(c, a, b);
}

INLINE floats mul_add_floats(floats a, floats b, floats c)
{
    return vfmaq_f32(c, a, b);
}

/* NEON's own maximum would treat a NaN otherwise than the other kernels do. */
INLINE vec larger(vec a, vec b)
{
    return pick(at_most(a, b), b, a);
}

INLINE vec root(vec value)
{
    return vsqrtq_f64(value);
}

INLINE floats root_floats(floats value)
{
    return vsqrtq_f32(value);
}

INLINE floats larger_floats(floats a, floats b)
{
    return vbslq_f32(vcgtq_f32(a, b), a, b);
}
