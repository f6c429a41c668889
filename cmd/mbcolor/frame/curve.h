/* A function of a positive number, as straight pieces that the number's own bits select.
 * It stands in for log() and pow(), which would cost more than all else done to a sample. */
#pragma once

#include "cmd/mbcolor/frame/simd.h"

struct curve {
    float low, high; /* numbers outside are taken as these */
    uint32_t shift;  /* the bits of a float that lie within one piece */
    uint32_t first;  /* the other bits, for the first piece */
    uint32_t pieces;
    float per_unit;
    float *value; /* at the start of each piece, and at the end of the last */
};

/* Makes 2^fineness pieces for each doubling from `low` to `high`. The values are left to set. */
void curve_make(struct curve *curve, double low, double high, uint32_t fineness);

/* Where a piece starts. */
double curve_knot(const struct curve *curve, uint32_t piece);

/* Replaces each number by the curve's value there. */
void curve_apply(const struct curve *curve, float x[restrict CHUNK]);

static inline uint32_t curve_bits(const struct curve *curve, float x)
{
    x = x > curve->low ? x : curve->low;
    x = x < curve->high ? x : curve->high;
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static inline uint32_t curve_piece(const struct curve *curve, float x)
{
    return (curve_bits(curve, x) >> curve->shift) - curve->first;
}

/* How far along its piece a number is, from 0 to 1. */
static inline float curve_share(const struct curve *curve, float x)
{
    return (float)(int32_t)(curve_bits(curve, x) & ((1u << curve->shift) - 1)) * curve->per_unit;
}

static inline float curve_at(const struct curve *curve, float x)
{
    const float *ends = &curve->value[curve_piece(curve, x)];
    return ends[0] + (ends[1] - ends[0]) * curve_share(curve, x);
}
