/* One step of a formula in doubles, with its derivative. */
#pragma once

#include "cmd/mbcompute/simd/functions_tmpl.h"
#include "common/formula/fold.h"

/* What a loop has to do. It is a constant wherever it is used, so each variant is compiled into a
 * loop of its own, which holds no work but its own. */
struct variant {
    bool general; /* any formula, not just z^2 + c */
    bool derivative;
    bool every_step; /* an orbit may come back inside the bailout, so every step is tested */
};

/* z = x + iy, and how z changes as the sample moves by one pitch: by (dx, dy) along the real axis,
 * and by (ex, ey) along the imaginary axis. z^2 + c does without (ex, ey), which is just (-dy, dx).
 * The stripe and the trap are the trace of the orbit so far; see channel/trace_tmpl.h. */
struct orbit_point {
    vec x, y, dx, dy, ex, ey, stripe, trap;
};

INLINE struct orbit_point pick_point(mask which, struct orbit_point chosen,
                                     struct orbit_point otherwise)
{
    return (struct orbit_point){.x = pick(which, chosen.x, otherwise.x),
                                .y = pick(which, chosen.y, otherwise.y),
                                .dx = pick(which, chosen.dx, otherwise.dx),
                                .dy = pick(which, chosen.dy, otherwise.dy),
                                .ex = pick(which, chosen.ex, otherwise.ex),
                                .ey = pick(which, chosen.ey, otherwise.ey),
                                .stripe = pick(which, chosen.stripe, otherwise.stripe),
                                .trap = pick(which, chosen.trap, otherwise.trap)};
}

INLINE struct orbit_point quadratic_step(struct orbit_point z, vec cx, vec cy, vec dc,
                                         const bool derivative)
{
    const vec twice_x = z.x + z.x, twice_y = z.y + z.y;
    struct orbit_point next = z;
    next.x = mul_add(z.x, z.x, neg_mul_add(z.y, z.y, cx));
    next.y = mul_add(twice_x, z.y, cy);
    if (derivative) {
        next.dx = mul_add(twice_x, z.dx, neg_mul_add(twice_y, z.dy, dc));
        next.dy = mul_add(twice_x, z.dy, twice_y * z.dx);
    }
    return next;
}

/* For z^2 + c. A point stays in registers only if no more of it is copied than is needed. */
INLINE void copy_point(struct orbit_point *to, const struct orbit_point *from,
                       const bool derivative)
{
    to->x = from->x, to->y = from->y;
    if (derivative)
        to->dx = from->dx, to->dy = from->dy;
}

/* A fold mirrors the derivative where it mirrors z. */
INLINE void fold(struct orbit_point z[CHAINS], bool abs_x, bool abs_y, bool negate_y,
                 const bool derivative)
{
    if (abs_x)
        EACH_CHAIN (k) {
            if (derivative)
                z[k].dx = times_sign(z[k].dx, z[k].x), z[k].ex = times_sign(z[k].ex, z[k].x);
            z[k].x = absolute(z[k].x);
        }
    if (abs_y)
        EACH_CHAIN (k) {
            if (derivative)
                z[k].dy = times_sign(z[k].dy, z[k].y), z[k].ey = times_sign(z[k].ey, z[k].y);
            z[k].y = absolute(z[k].y);
        }
    if (negate_y)
        EACH_CHAIN (k) {
            if (derivative)
                z[k].dy = -z[k].dy, z[k].ey = -z[k].ey;
            z[k].y = -z[k].y;
        }
}

INLINE unsigned top_bit(unsigned number)
{
    return 1U << (31 - __builtin_clz(number));
}

/* z^power by squaring, for a power from 1 up. */
INLINE void raise_to(struct points raised[CHAINS], const struct orbit_point z[CHAINS],
                     unsigned power)
{
    EACH_CHAIN (k)
        raised[k] = (struct points){.re = z[k].x, .im = z[k].y};
    for (unsigned bit = top_bit(power) / 2; bit; bit /= 2) {
        EACH_CHAIN (k)
            raised[k] = squared(raised[k]);
        if (power & bit)
            EACH_CHAIN (k)
                raised[k] = product(raised[k], (struct points){.re = z[k].x, .im = z[k].y});
    }
}

INLINE struct orbit_point times_slope(struct orbit_point z, struct points slope)
{
    const struct points d = product(slope, (struct points){.re = z.dx, .im = z.dy});
    const struct points e = product(slope, (struct points){.re = z.ex, .im = z.ey});
    z.dx = d.re, z.dy = d.im, z.ex = e.re, z.ey = e.im;
    return z;
}

INLINE struct orbit_point cubic_step(struct orbit_point z, vec cx, vec cy)
{
    const vec yy = z.y * z.y, twice = yy + yy, gap = mul_add(z.x, z.x, -yy);
    z.x = mul_add(z.x, gap - twice, cx);
    z.y = mul_add(z.y, mul_add(gap, splat(3), twice), cy);
    return z;
}

/* z -> z^power + c, and not the derivative. */
INLINE void raise_and_add(struct orbit_point z[CHAINS], const vec cx[CHAINS], const vec cy[CHAINS],
                          unsigned power)
{
    if (power == 2) {
        EACH_CHAIN (k)
            z[k] = quadratic_step(z[k], cx[k], cy[k], splat(0), false);
    } else if (power == 3) {
        EACH_CHAIN (k)
            z[k] = cubic_step(z[k], cx[k], cy[k]);
    } else {
        struct points raised[CHAINS];
        raise_to(raised, z, power);
        EACH_CHAIN (k)
            z[k].x = raised[k].re + cx[k], z[k].y = raised[k].im + cy[k];
    }
}

/* A step of any formula, where dc is the derivative of c. Each choice among the folds is made once
 * for all the chains, so it costs next to nothing. */
INLINE void take_step(struct orbit_point z[CHAINS], const vec cx[CHAINS], const vec cy[CHAINS],
                      vec dc, struct formula_step step, const bool derivative)
{
    fold(z, step.folds & ABS_X, step.folds & ABS_Y, step.folds & NEGATE_Y, derivative);
    if (derivative) {
        struct points slope[CHAINS];
        raise_to(slope, z, step.power - 1U);
        EACH_CHAIN (k)
            z[k] = times_slope(z[k], (struct points){.re = slope[k].re * (double)step.power,
                                                     .im = slope[k].im * (double)step.power});
    }
    if (step.folds & (ABS_U | ABS_V)) {
        const vec zero[CHAINS] = {0};
        raise_and_add(z, zero, zero, step.power);
        fold(z, step.folds & ABS_U, step.folds & ABS_V, false, derivative);
        EACH_CHAIN (k)
            z[k].x += cx[k], z[k].y += cy[k];
    } else {
        raise_and_add(z, cx, cy, step.power);
    }
    if (derivative)
        EACH_CHAIN (k)
            z[k].dx += dc, z[k].ey += dc;
}

/* Step n of the formula, in all chains. */
INLINE void step_at(const struct formula *formula, uint64_t n, struct orbit_point z[CHAINS],
                    const vec cx[CHAINS], const vec cy[CHAINS], vec dc, struct variant variant)
{
    if (variant.general)
        take_step(z, cx, cy, dc, formula_step_at(formula, n), variant.derivative);
    else
        EACH_CHAIN (k)
            z[k] = quadratic_step(z[k], cx[k], cy[k], dc, variant.derivative);
}
