/*
 * The trace of an orbit is its stripe average and its orbit trap. Both forget old steps, so they
 * keep their contrast at any depth, and only the last TRACE_WINDOW steps need be looked at.
 */
#pragma once

#include "cmd/mbcompute/scene/start_tmpl.h"
#include "cmd/mbcompute/simd/floats_tmpl.h"

enum { TRAP_WINDOW = 16 }; /* steps in which a trap fades to nothing */

#define STALK_WIDTH 0.25
#define STALK_LENGTH 8.0 /* further out they would be too thin to sample */
#define TRAP_FADE (1.0 / TRAP_WINDOW)

/* The stripe is kept less 0.5, so that an empty trace is zero. */
INLINE struct orbit_point with_stripe(struct orbit_point z)
{
    /* sin 5t = 16 s^5 - 20 s^3 + 5 s, where s = sin t. It is weighted by 1/2 of 1/8. */
    const vec sine = z.y * inverse_root(norm(z.x, z.y)), square = sine * sine;
    z.stripe = mul_add(sine, mul_add(square, square - 1.25, splat(0.3125)), z.stripe * 0.875);
    return z;
}

INLINE struct orbit_point with_trap(struct orbit_point z)
{
    const vec far = larger((vec)((vec_bits)z.x | ~(uint64_t)INT64_MAX),
                           (vec)((vec_bits)z.y | ~(uint64_t)INT64_MAX));
    const vec peak = mul_add(norm(z.x, z.y), splat(-1 / (STALK_LENGTH * STALK_LENGTH)), splat(1));
    z.trap = larger(mul_add(far, splat(1 / STALK_WIDTH), peak), z.trap - TRAP_FADE);
    return z;
}

/* |z|, kept from zero. It must be below 1e19. */
INLINE floats radius_floats(floats x, floats y)
{
    return root_floats(mul_add_floats(x, x, mul_add_floats(y, y, splat_floats(FLT_MIN))));
}

/* with_stripe() and with_trap() in floats. */
INLINE floats next_stripe(floats stripe, floats sine)
{
    const floats square = sine * sine;
    return mul_add_floats(stripe, splat_floats(0.875F),
                          sine * mul_add_floats(square, square - 1.25F, splat_floats(0.3125F)));
}

INLINE floats next_trap(floats trap, floats x, floats y)
{
    const floats far = larger_floats(-absolute_floats(x), -absolute_floats(y));
    const floats peak =
        mul_add_floats(norm_floats(x, y), splat_floats((float)(-1 / (STALK_LENGTH * STALK_LENGTH))),
                       splat_floats(1));
    return larger_floats(mul_add_floats(far, splat_floats((float)(1 / STALK_WIDTH)), peak),
                         trap - (float)TRAP_FADE);
}

/* Adds the present point of each chain to its trace. */
INLINE void add_to_trace(const struct scene *scene, struct orbit_point z[CHAINS])
{
    if (scene->wants[CHANNEL_STRIPE])
        EACH_CHAIN (k)
            z[k] = with_stripe(z[k]);
    if (scene->wants[CHANNEL_TRAP])
        EACH_CHAIN (k)
            z[k] = with_trap(z[k]);
}
