/* Vectors of four doubles. What is computed in them here is exact, so no CPU changes a result. */
#pragma once

#include "common/base/alloc.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

typedef double quad __attribute__((vector_size(4 * sizeof(double)), aligned(sizeof(double))));

#ifdef __x86_64__
#include <immintrin.h>
#define QUAD_TARGET __attribute__((target("fma")))
#else
#define QUAD_TARGET
#endif
#define QUAD_INLINE static inline __attribute__((always_inline)) QUAD_TARGET

/* Whether functions marked QUAD_TARGET can run on this CPU, at a useful speed. */
static inline bool quads_run_here(void)
{
#if defined __x86_64__
    return __builtin_cpu_supports("fma");
#elif defined FP_FAST_FMA
    return true;
#else
    return false;
#endif
}

/* Returns `head` bytes to free(), all zero. *rest gets `bytes` more, at the start of a cache line.
 */
static inline void *allocate_with_quads(size_t head, size_t bytes, void **rest)
{
    enum { CACHE_LINE = 64 };
    char *memory = xcalloc(1, head + CACHE_LINE + bytes);
    *rest = memory + head + -(uintptr_t)(memory + head) % CACHE_LINE;
    return memory;
}

QUAD_INLINE quad quad_of(double value)
{
    return (quad){value, value, value, value};
}

QUAD_INLINE quad quad_mul_add(quad a, quad b, quad c)
{
#ifdef __x86_64__
    return _mm256_fmadd_pd(a, b, c);
#else
    return (quad){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1]), fma(a[2], b[2], c[2]),
                  fma(a[3], b[3], c[3])};
#endif
}

QUAD_INLINE quad quad_neg_mul_add(quad a, quad b, quad c)
{
#ifdef __x86_64__
    return _mm256_fnmadd_pd(a, b, c);
#else
    return quad_mul_add(-a, b, c);
#endif
}

/* The integers nearest to value * scale, which must be below 2^51. */
QUAD_INLINE quad quad_round_scaled(quad value, double scale)
{
    return quad_mul_add(value, quad_of(scale), quad_of(0x1.8p52)) - 0x1.8p52;
}
