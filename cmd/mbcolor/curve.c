#include "cmd/mbcolor/curve.h"

#include "common/alloc.h"

#include <float.h>

void curve_make(struct curve *curve, double low, double high, uint32_t fineness)
{
    curve_free(curve);
    *curve = (struct curve){(float)low, (float)high, .shift = FLT_MANT_DIG - 1 - fineness};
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

void curve_free(struct curve *curve)
{
    free(curve->value);
    curve->value = NULL;
}
