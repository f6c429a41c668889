/*
 * The vectors that the *_tmpl.h files are written in. A kernel's file defines
 *
 *     LANES    doubles in a vector
 *     CHAINS   vectors worked on at once, to hide the latency of each
 *     TARGET   the attribute that enables its instructions
 *
 * includes this file, and then defines these, or takes them from vector_plain.h:
 *
 *     mask, at_most(), equal(), pick(), lane_bits(), store_picked(),
 *     mul_add(), neg_mul_add(), larger(), root()
 */
#pragma once

#include <stdint.h>
#include <string.h>

#define INLINE static inline __attribute__((always_inline)) TARGET
/* For the large stages: apart, each gets all the registers. */
#define OUTLINE static __attribute__((noinline)) TARGET
#define EACH_CHAIN(k) _Pragma("GCC unroll 8") for (size_t k = 0; (k) < CHAINS; (k)++)

enum { GROUP = LANES * CHAINS };

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t vec_bits __attribute__((vector_size(LANES * sizeof(uint64_t))));
typedef float vec_f32 __attribute__((vector_size(LANES * sizeof(float))));
typedef uint32_t vec_u32 __attribute__((vector_size(LANES * sizeof(uint32_t))));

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

#define LANE_LIST_1(f, i) f(i)
#define LANE_LIST_2(f, i) f(i), f((i) + 1)
#define LANE_LIST_4(f, i) LANE_LIST_2(f, i), LANE_LIST_2(f, (i) + 2)
#define LANE_LIST_8(f, i) LANE_LIST_4(f, i), LANE_LIST_4(f, (i) + 4)
#define LANE_LIST_OF(lanes, f, i) LANE_LIST_##lanes(f, i)
#define LANE_LIST(lanes, f, i) LANE_LIST_OF(lanes, f, (i) * (lanes))
#define FROM_TWO(at) ((at) % 3 % 2 * LANES + (at) / 3)
#define FROM_THIRD(at) ((at) % 3 == 2 ? LANES + (at) / 3 : (at) % LANES)
#define WOVEN(a, b, c, i) \
    __builtin_shufflevector(__builtin_shufflevector(a, b, LANE_LIST(LANES, FROM_TWO, i)), c, \
                            LANE_LIST(LANES, FROM_THIRD, i))

/* Turns a0 a1 ..., b0 b1 ..., c0 c1 ... into a0 b0 c0 a1 b1 c1 ... */
INLINE void interleave_three(vec_u32 three[3])
{
    const vec_u32 a = three[0], b = three[1], c = three[2];
    three[0] = WOVEN(a, b, c, 0);
    three[1] = WOVEN(a, b, c, 1);
    three[2] = WOVEN(a, b, c, 2);
}
