/* Samples are worked on a chunk at a time, in plain loops of a fixed length that the compiler
 * vectorises. The functions here stand in for those of libm, which would prevent that. */
#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { CHUNK = 256 };

/* Compiles a function for each width of vector; the loader picks one. All round alike.
 * ThreadSanitizer is not yet running when the loader does that. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORISED
#endif

#define INLINE static inline __attribute__((always_inline))

#define TURN ((float)(2 * M_PI))

INLINE float float_at(const unsigned char *bytes)
{
    float value;
    memcpy(&value, bytes, sizeof value);
    return value;
}

/* NaN becomes `low`. */
INLINE float clamp(float x, float low, float high)
{
    x = x > low ? x : low;
    return x < high ? x : high;
}

INLINE float mix(float from, float to, float weight)
{
    return from + (to - from) * weight;
}

/* Rises smoothly from 0 at `low` to 1 at `high`. */
INLINE float smoothstep(float low, float high, float x)
{
    const float t = clamp((x - low) / (high - low), 0, 1);
    return t * t * (3 - 2 * t);
}

/* The nearest whole number, for x of a size below 2^22. */
INLINE float nearest(float x)
{
    return (x + 0x1.8p23f) - 0x1.8p23f;
}

/* sin(2 pi turns), within 0.0002. */
INLINE float sine(float turns)
{
    const float within = turns - nearest(turns);
    const float x = copysignf(0.25f - fabsf(fabsf(within) - 0.25f), within), square = x * x;
    return x * (6.281280f + square * (-41.09527f + square * 73.58552f));
}

INLINE float cosine(float turns)
{
    return sine(turns + 0.25f);
}

/* A number from 0 to 1 that seems to have nothing to do with the key. */
INLINE float scatter(uint32_t key)
{
    key *= 0x9e3779b1u;
    key = (key ^ key >> 15) * 0x85ebca77u;
    return (float)(int32_t)((key ^ key >> 13) >> 8) * 0x1p-24f;
}
