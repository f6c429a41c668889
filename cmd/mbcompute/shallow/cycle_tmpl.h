/*
 * The attracting cycles of samples inside the set. An orbit is compared with one of its earlier
 * points, the anchor. Each time that it comes nearer to the anchor than ever, the steps since the
 * anchor may be the period, and Newton's method tries that. The anchor is zero where that will do.
 */
#pragma once

#include "cmd/mbcompute/channel/ends_tmpl.h"
#include "cmd/mbcompute/orbit/cycle.h"

struct cycles {
    struct points point[CHAINS]; /* where a try starts; after a success, on the cycle */
    const vec *cx, *cy;
    vec *period, *multiplier; /* 0 until found */
};

/* Takes z through that many steps, with the derivative by where it started. */
OUTLINE void return_map(const struct scene *scene, const struct cycles *cycles,
                        const struct points from[CHAINS], uint64_t steps,
                        struct orbit_point to[CHAINS])
{
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k)
        z[k] =
            (struct orbit_point){.x = from[k].re, .y = from[k].im, .dx = splat(1), .ey = splat(1)};
    if (scene->quadratic) {
        for (uint64_t n = 0; n < steps; n++)
            step_at(&scene->formula, n, z, cycles->cx, cycles->cy, splat(0),
                    (struct variant){.derivative = true});
        EACH_CHAIN (k)
            z[k].ex = -z[k].dy, z[k].ey = z[k].dx;
    } else {
        for (uint64_t n = 0; n < steps; n++)
            step_at(&scene->formula, n, z, cycles->cx, cycles->cy, splat(0),
                    (struct variant){.general = true, .derivative = true});
    }
    EACH_CHAIN (k)
        to[k] = z[k];
}

/* Solves (J - 1) step = z - f(z). */
INLINE struct points newton_step(struct points z, struct orbit_point f)
{
    const vec a = f.dx - 1, d = f.ey - 1, x = z.re - f.x, y = z.im - f.y;
    const vec inverse = 1 / neg_mul_add(f.ex, f.dy, a * d);
    return (struct points){.re = mul_add(neg_mul_add(f.ex, y, d * x), inverse, z.re),
                           .im = mul_add(neg_mul_add(f.dy, x, a * y), inverse, z.im)};
}

/* Looks for an attracting cycle of that period within `radius` of each chosen lane's point. It
 * records the cycles that it finds, and clears the other lanes of `chosen`. */
OUTLINE void try_period(const struct scene *scene, struct cycles *cycles, uint64_t period,
                        double radius, mask chosen[CHAINS])
{
    struct points z[CHAINS], slope[CHAINS];
    mask trying[CHAINS];
    EACH_CHAIN (k) {
        z[k] = cycles->point[k];
        slope[k].re = slope[k].im = splat(INFINITY);
        trying[k] = chosen[k];
        chosen[k] &= (mask)~trying[k];
    }
    for (int i = 0; i < NEWTON_STEPS && count_all(trying); i++) {
        struct orbit_point f[CHAINS];
        return_map(scene, cycles, z, period, f);
        EACH_CHAIN (k) {
            const vec size = norm(f[k].dx, f[k].dy),
                      miss = taxicab(f[k].x - z[k].re, f[k].y - z[k].im);
            const vec moved = taxicab(z[k].re - cycles->point[k].re, z[k].im - cycles->point[k].im);
            trying[k] &= at_most(size, splat(HOPELESS_MULTIPLIER * HOPELESS_MULTIPLIER)) &
                         at_most(miss + moved, splat(radius));
            const mask settled = trying[k] & at_most(miss, splat(CYCLE_MISS)) &
                                 at_most(taxicab(f[k].dx - slope[k].re, f[k].dy - slope[k].im),
                                         splat(multiplier_tolerance(i)));
            const mask found = settled & at_most(size, splat(MOST_MULTIPLIER * MOST_MULTIPLIER));
            cycles->period[k] = pick(found, splat((double)period), cycles->period[k]);
            cycles->multiplier[k] =
                pick(found, smaller(root(size), splat(1)), cycles->multiplier[k]);
            cycles->point[k].re = pick(found, z[k].re, cycles->point[k].re);
            cycles->point[k].im = pick(found, z[k].im, cycles->point[k].im);
            chosen[k] |= found;
            trying[k] &= (mask)~settled;
            slope[k] = (struct points){.re = f[k].dx, .im = f[k].dy};
            z[k] = newton_step(z[k], f[k]);
        }
    }
}

/* A cycle that was found with this period may have one that divides it. */
/* NOLINTNEXTLINE(misc-no-recursion): each level halves the period at least. */
OUTLINE void try_divisors(const struct scene *scene, struct cycles *cycles, uint64_t period,
                          const mask found[CHAINS])
{
    const uint64_t turns = period / formula_length(&scene->formula);
    for (uint64_t prime = next_prime_factor(turns, 1); prime;
         prime = next_prime_factor(turns, prime)) {
        mask chosen[CHAINS];
        EACH_CHAIN (k)
            chosen[k] = found[k] & equal(cycles->period[k], splat((double)period));
        try_period(scene, cycles, period / prime, CYCLE_MISS, chosen);
        if (count_all(chosen))
            try_divisors(scene, cycles, period / prime, chosen);
    }
}

/* One turn of the formula. Multiplies `growth` by the squared slope at each new point. */
INLINE void take_turn(const struct scene *scene, const struct cycles *cycles,
                      struct orbit_point z[CHAINS], vec growth[CHAINS])
{
    for (uint32_t phase = 0; phase < formula_length(&scene->formula); phase++) {
        step_at(&scene->formula, phase, z, cycles->cx, cycles->cy, splat(0),
                (struct variant){.general = true});
        const unsigned power = formula_power(&scene->formula, phase + 1);
        EACH_CHAIN (k) {
            const vec size = norm(z[k].x, z[k].y);
            growth[k] *= size * (double)(power * power);
            for (unsigned i = 2; i < power; i++)
                growth[k] *= size;
        }
    }
}

/* Follows the orbits from their present points, as anchors, up to step `last`. Returns false once
 * every lane has its cycle. */
OUTLINE bool search_from_anchor(const struct scene *scene, struct cycles *cycles,
                                struct orbit_point z[CHAINS], uint64_t n, uint64_t last)
{
    const double radius =
        formula_cycle_attracts_zero(&scene->formula) ? INFINITY : cycle_radius((double)last);
    struct points anchor[CHAINS];
    vec nearest[CHAINS], growth[CHAINS];
    mask open[CHAINS];
    EACH_CHAIN (k) {
        anchor[k] = (struct points){.re = z[k].x, .im = z[k].y};
        nearest[k] = splat(radius * radius), growth[k] = splat(1);
        open[k] = equal(cycles->period[k], splat(0));
    }
    for (uint64_t gap = formula_length(&scene->formula); n + gap <= last;
         gap += formula_length(&scene->formula)) {
        take_turn(scene, cycles, z, growth);
        mask chosen[CHAINS];
        EACH_CHAIN (k) {
            const vec apart = norm(z[k].x - anchor[k].re, z[k].y - anchor[k].im);
            const mask nearer = at_most(apart, nearest[k]) & (mask)~equal(apart, nearest[k]);
            nearest[k] = pick(nearer, apart, nearest[k]);
            chosen[k] = open[k] & nearer &
                        at_most(growth[k], splat(PROMISING_MULTIPLIER * PROMISING_MULTIPLIER));
        }
        if (!count_all(chosen))
            continue;
        EACH_CHAIN (k)
            cycles->point[k] = (struct points){.re = z[k].x, .im = z[k].y};
        try_period(scene, cycles, gap, radius, chosen);
        if (count_all(chosen))
            try_divisors(scene, cycles, gap, chosen);
        EACH_CHAIN (k)
            open[k] &= (mask)~chosen[k];
        if (!count_all(open))
            return false;
    }
    return true;
}

/* The ends must be at step 0, with no period. Where the orbit of zero need not lead to the cycle,
 * the anchor moves on, as in Brent's method. */
OUTLINE void find_cycles(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                         struct ends *ends)
{
    const bool from_zero = formula_cycle_attracts_zero(&scene->formula);
    struct cycles cycles = {
        .cx = cx, .cy = cy, .period = ends->period, .multiplier = ends->multiplier};
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k)
        z[k] = from_zero ? (struct orbit_point){0} : ends->z[k];
    uint64_t n = 0,
             last = from_zero ? scene->limit : 16 * (uint64_t)formula_length(&scene->formula);
    while (search_from_anchor(scene, &cycles, z, n, MIN(last, scene->limit)) && last < scene->limit)
        n = last, last *= 2;
}
