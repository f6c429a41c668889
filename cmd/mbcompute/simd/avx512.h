/* The operations of plain.h for x86-64 with AVX-512. */
#pragma once

#include <immintrin.h>

#define LANES 8
#define CHAINS 6
#define REGISTERS 32
#define TARGET __attribute__((target("avx512f,avx512dq,avx512vl,fma,popcnt")))

#include "cmd/mbcompute/simd/types.h"

typedef __mmask8 mask;

INLINE mask at_most(vec a, vec b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}

INLINE mask equal(vec a, vec b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ);
}

INLINE vec pick(mask which, vec chosen, vec otherwise)
{
    return _mm512_mask_mov_pd(otherwise, which, chosen);
}

INLINE vec only(mask which, vec value)
{
    return _mm512_maskz_mov_pd(which, value);
}

INLINE unsigned lane_bits(mask which)
{
    return which;
}

/* Compressing straight to memory is microcoded on some CPUs. */
INLINE void store_picked(double *to, mask which, vec value)
{
    store(to, _mm512_mask_compress_pd(value, which, value));
}

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm512_fmadd_pd(a, b, c);
}

INLINE vec neg_mul_add(vec a, vec b, vec c)
{
    return _mm512_fnmadd_pd(a, b, c);
}

INLINE floats mul_add_floats(floats a, floats b, floats c)
{
    return _mm512_fmadd_ps(a, b, c);
}

INLINE vec larger(vec a, vec b)
{
    return _mm512_max_pd(a, b);
}

INLINE vec root(vec value)
{
    return _mm512_sqrt_pd(value);
}

INLINE floats root_floats(floats value)
{
    return _mm512_sqrt_ps(value);
}

INLINE floats larger_floats(floats a, floats b)
{
    return _mm512_max_ps(a, b);
}
