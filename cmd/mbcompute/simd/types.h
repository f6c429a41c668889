/*
 * The types of vectors, and what needs no special instruction. The file that includes this defines
 *
 *     LANES      the doubles in a vector; each lane holds one sample
 *     CHAINS     the vectors that are worked on side by side, so that none waits for its last
 * result REGISTERS  the vectors that the CPU can hold TARGET     the attribute that enables its
 * instructions
 *
 * A group is the samples of all the chains.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline)) TARGET
/* For a large stage, which has all the registers to itself if it is not inlined. */
#define OUTLINE static __attribute__((noinline, unused)) TARGET
#define EACH(k, count) _Pragma("GCC unroll 8") for (size_t k = 0; (k) < (count); (k)++)
#define EACH_CHAIN(k) EACH (k, CHAINS)

enum { GROUP = LANES * CHAINS };

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t vec_bits __attribute__((vector_size(LANES * sizeof(uint64_t))));
typedef float vec_f32 __attribute__((vector_size(LANES * sizeof(float))));
typedef uint32_t vec_u32 __attribute__((vector_size(LANES * sizeof(uint32_t))));
typedef float floats __attribute__((vector_size(sizeof(vec))));
typedef int32_t words __attribute__((vector_size(sizeof(vec))));

/* Added to a small number, this leaves the nearest integer in the low bits. */
#define INTEGER_SHIFT 0x1.8p52

INLINE vec splat(double value)
{
    return value - (vec){0};
}

INLINE vec load(const double *from)
{
    vec value;
    memcpy(&value, from, sizeof value);
    return value;
}

INLINE vec load_u32(const uint32_t *from)
{
    vec_u32 whole;
    memcpy(&whole, from, sizeof whole);
    return (vec)(__builtin_convertvector(whole, vec_bits) | (vec_bits)splat(0x1p52)) - 0x1p52;
}

INLINE void store(double *to, vec value)
{
    memcpy(to, &value, sizeof value);
}

INLINE vec lane_numbers(void)
{
    static const double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
    return load(numbers);
}

INLINE vec absolute(vec value)
{
    return (vec)((vec_bits)value & INT64_MAX);
}

INLINE vec_u32 to_u32(vec whole)
{
    return __builtin_convertvector((vec_bits)(whole + INTEGER_SHIFT), vec_u32);
}
