#include "cmd/mbcolor/frame/curve.h"

#include "common/base/alloc.h"

#include <float.h>

void curve_make(struct curve *curve, double low, double high, uint32_t fineness)
{
    free(curve->value);
    *curve = (struct curve){
        .low = (float)low, .high = (float)high, .shift = FLT_MANT_DIG - 1 - fineness};
    curve->first = curve_piece(curve, curve->low);
    curve->pieces = curve_piece(curve, curve->high) + 1;
    curve->per_unit = 1 / (float)(1u << curve->shift);
    curve->value = xcalloc(curve->pieces + 1, sizeof *curve->value);
}

double curve_knot(const struct curve *curve, uint32_t piece)
{
    const uint32_t bits = (curve->first + piece) << curve->shift;
    float x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* Only the middle loop, which looks up, cannot be vectorised. */
VECTORISED void curve_apply(const struct curve *curve, float x[restrict CHUNK])
{
    const struct curve own = *curve;
    uint32_t piece[CHUNK];
    float ends[CHUNK][2];
    for (size_t i = 0; i < CHUNK; i++) {
        piece[i] = curve_piece(&own, x[i]);
        x[i] = curve_share(&own, x[i]);
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < CHUNK; i++)
        memcpy(ends[i], &own.value[piece[i]], sizeof ends[i]);
    for (size_t i = 0; i < CHUNK; i++)
        x[i] = ends[i][0] + (ends[i][1] - ends[i][0]) * x[i];
}
