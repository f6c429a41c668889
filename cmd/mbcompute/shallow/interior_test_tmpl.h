/*
 * Interior tests, for the parts of the Mandelbrot set that have a closed form. Each test keeps a
 * margin far larger than its rounding, so a sample that passes has an attracting cycle and can
 * never escape.
 *
 * Speed: periods 1 and 2 gain 2.5 times on whole. Period 3 gains 2.2 times on bulbs.
 */
#pragma once

#include "cmd/mbcompute/simd/functions_tmpl.h"

#define INTERIOR_MARGIN 1e-9

/* The main cardioid and the disc of period 2. */
INLINE mask in_period_1_or_2(vec x, vec y)
{
    const vec from_cusp = x - 0.25, from_disc = x + 1, yy = y * y;
    const vec q = mul_add(from_cusp, from_cusp, yy);
    return at_most(mul_add(q, q + from_cusp, splat(INTERIOR_MARGIN)), yy * 0.25) |
           at_most(mul_add(from_disc, from_disc, yy), splat(0.0625 - INTERIOR_MARGIN));
}

/* The multipliers of the two 3-cycles are the roots of t^2 - a t + b, with a = 8(c + 2) and
 * b = 64(c(c + 1)^2 + 1). By the Schur-Cohn test, just one of them is inside the unit circle
 * when |a - b conj(a)| > |1 - |b|^2|. */
INLINE mask in_period_3(vec x, vec y)
{
    const vec ax = (x + 2) * 8, ay = y * 8;
    const vec sx = (x + 1) * (x + 1) - y * y, sy = (x + 1) * (y + y);
    const vec bx = (x * sx - y * sy + 1) * 64, by = (x * sy + y * sx) * 64;
    const vec gap = 1 - norm(bx, by);
    return at_most(mul_add(gap, gap, splat(1e4 * INTERIOR_MARGIN)) * (1 + INTERIOR_MARGIN),
                   norm(ax - (bx * ax + by * ay), ay - (by * ax - bx * ay))) &
           at_most(norm(x, y), splat(4));
}
