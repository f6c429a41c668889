/* The operations of plain.h for x86-64 with AVX2 and FMA. */
#pragma once

#include <immintrin.h>

#define LANES 4
#define CHAINS 6
#define REGISTERS 16
#define TARGET __attribute__((target("avx2,fma,popcnt")))

#include "cmd/mbcompute/simd/types.h"

typedef vec_bits mask;

INLINE mask at_most(vec a, vec b)
{
    return (mask)_mm256_cmp_pd(a, b, _CMP_LE_OQ);
}

INLINE mask equal(vec a, vec b)
{
    return (mask)_mm256_cmp_pd(a, b, _CMP_EQ_OQ);
}

INLINE vec pick(mask which, vec chosen, vec otherwise)
{
    return _mm256_blendv_pd(otherwise, chosen, (vec)which);
}

INLINE vec only(mask which, vec value)
{
    return (vec)(which & (mask)value);
}

INLINE unsigned lane_bits(mask which)
{
    return (unsigned)_mm256_movemask_pd((vec)which);
}

INLINE void store_picked(double *to, mask which, vec value)
{
    /* For each set of lanes, the 32-bit halves that make them up, a byte each. */
    static const uint64_t halves[] = {
        0,          0x0100,         0x0302,         0x03020100,        0x0504,     0x05040100,
        0x05040302, 0x050403020100, 0x0706,         0x07060100,        0x07060302, 0x070603020100,
        0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100};
    const __m256i order = _mm256_cvtepu8_epi32(_mm_loadu_si64(&halves[lane_bits(which)]));
    store(to, (vec)_mm256_permutevar8x32_ps((__m256)value, order));
}

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

INLINE vec neg_mul_add(vec a, vec b, vec c)
{
    return _mm256_fnmadd_pd(a, b, c);
}

INLINE floats mul_add_floats(floats a, floats b, floats c)
{
    return _mm256_fmadd_ps(a, b, c);
}

INLINE vec larger(vec a, vec b)
{
    return _mm256_max_pd(a, b);
}

INLINE vec root(vec value)
{
    return _mm256_sqrt_pd(value);
}

INLINE floats root_floats(floats value)
{
    return _mm256_sqrt_ps(value);
}

INLINE floats larger_floats(floats a, floats b)
{
    return _mm256_max_ps(a, b);
}
