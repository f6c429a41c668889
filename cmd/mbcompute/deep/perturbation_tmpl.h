/* Perturbation: taking a block's active lanes through a plan. */
#pragma once

#include "cmd/mbcompute/deep/block.h"
#include "cmd/mbcompute/formula/delta_tmpl.h"
#include "cmd/mbcompute/plan/step_plan.h"
#include "cmd/mbcompute/scene/grid_tmpl.h"
#include "cmd/mbcompute/simd/functions_tmpl.h"

/* The facts that scale with d. */
static const enum lane_fact scaled_facts[] = {LANE_X, LANE_Y, LANE_DX, LANE_DY, LANE_EX, LANE_EY};

INLINE int scaled_count(struct variant variant)
{
    return !variant.derivative ? 2 : variant.general ? 6 : 4;
}

INLINE void flag_lanes(struct block *block, size_t at, mask which)
{
    block->flags[at / 64] |= (uint64_t)lane_bits(which) << at % 64;
}

INLINE void store_where(double *to, mask which, vec value)
{
    store(to, pick(which, value, load(to)));
}

INLINE struct points load_scaled(const struct block *block, enum lane_fact real, size_t i,
                                 double scale)
{
    return (struct points){.re = load(&block->lane[real][i]) * scale,
                           .im = load(&block->lane[real + 1][i]) * scale};
}

/* `add` is what the step adds to d, and `add_d` what it adds to the derivative. */
INLINE struct orbit_point perturb(struct orbit_point d, const struct planned_step *step,
                                  struct points add, struct points add_d, const bool plain,
                                  const bool derivative)
{
    const vec s = splat(step->s);
    const vec tx = plain ? d.x + step->ax : mul_add(s, d.x, splat(step->ax));
    const vec ty = plain ? d.y + step->ay : mul_add(s, d.y, splat(step->ay));
    struct orbit_point next = d;
    next.x = mul_add(tx, d.x, neg_mul_add(ty, d.y, add.re));
    next.y = mul_add(tx, d.y, mul_add(ty, d.x, add.im));
    if (derivative) {
        const vec gx = plain ? tx + d.x : mul_add(s, d.x, tx);
        const vec gy = plain ? ty + d.y : mul_add(s, d.y, ty);
        next.dx = mul_add(gx, d.dx, neg_mul_add(gy, d.dy, add_d.re));
        next.dy = mul_add(gx, d.dy, mul_add(gy, d.dx, add_d.im));
    }
    return next;
}

INLINE void follow(const struct block *block, const struct step_plan *plan, size_t at,
                   struct orbit_point d[CHAINS], const bool derivative)
{
    const double *u = &block->lane[LANE_U][at], *v = &block->lane[LANE_V][at];
    const double pitch = block->pitch;
    const struct points plain_add_d = {splat(plan->unit * pitch), splat(0)};
    struct points dc[CHAINS];
    EACH_CHAIN (k)
        dc[k] = (struct points){load(u + k * LANES) * plan->unit, load(v + k * LANES) * plan->unit};

    for (const struct planned_step *step = plan->step; step < plan->step + plan->count; step++) {
        if (__builtin_expect(step->plain, true)) {
            EACH_CHAIN (k)
                d[k] = perturb(d[k], step, dc[k], plain_add_d, true, derivative);
            continue;
        }
        const vec bx = splat(step->bx), by = splat(step->by);
        EACH_CHAIN (k) {
            const vec across = load(u + k * LANES), up = load(v + k * LANES);
            const struct points add = {neg_mul_add(by, up, bx * across),
                                       mul_add(by, across, bx * up)};
            d[k] = perturb(d[k], step, add, (struct points){bx * pitch, by * pitch}, false,
                           derivative);
        }
    }
}

/* m (x, y) + add */
INLINE struct points times_matrix(const double m[2][2], vec x, vec y, struct points add)
{
    return (struct points){.re = mul_add(splat(m[0][0]), x, mul_add(splat(m[0][1]), y, add.re)),
                           .im = mul_add(splat(m[1][0]), x, mul_add(splat(m[1][1]), y, add.im))};
}

INLINE struct orbit_point take_bla(struct orbit_point d, const struct planned_bla *bla, vec u,
                                   vec v, double pitch, const bool derivative)
{
    const struct points next =
        times_matrix(bla->a, d.x, d.y, times_matrix(bla->b, u, v, (struct points){0}));
    d.x = next.re, d.y = next.im;
    if (derivative) {
        const struct points across = times_matrix(
            bla->a, d.dx, d.dy,
            (struct points){.re = splat(bla->b[0][0] * pitch), .im = splat(bla->b[1][0] * pitch)});
        const struct points up = times_matrix(
            bla->a, d.ex, d.ey,
            (struct points){.re = splat(bla->b[0][1] * pitch), .im = splat(bla->b[1][1] * pitch)});
        d.dx = across.re, d.dy = across.im, d.ex = up.re, d.ey = up.im;
    }
    return d;
}

INLINE void follow_formula(const struct block *block, const struct step_plan *plan, size_t at,
                           struct orbit_point d[CHAINS], const bool derivative)
{
    const double *u = &block->lane[LANE_U][at], *v = &block->lane[LANE_V][at];
    for (const struct general_step *step = plan->general; step < plan->general + plan->count;
         step++) {
        if (step->is_bla) {
            EACH_CHAIN (k)
                d[k] = take_bla(d[k], &step->bla, load(u + k * LANES), load(v + k * LANES),
                                block->pitch, derivative);
            continue;
        }
        delta_step_shared(d, &step->delta, derivative);
        EACH_CHAIN (k) {
            d[k].x = mul_add(load(u + k * LANES), splat(step->dc_scale), d[k].x);
            d[k].y = mul_add(load(v + k * LANES), splat(step->dc_scale), d[k].y);
            if (derivative)
                d[k].dx += step->dc_scale * block->pitch, d[k].ey += step->dc_scale * block->pitch;
        }
    }
}

INLINE struct orbit_point load_delta(const struct block *block, size_t i)
{
    return (struct orbit_point){.x = load(&block->lane[LANE_X][i]),
                                .y = load(&block->lane[LANE_Y][i]),
                                .dx = load(&block->lane[LANE_DX][i]),
                                .dy = load(&block->lane[LANE_DY][i]),
                                .ex = load(&block->lane[LANE_EX][i]),
                                .ey = load(&block->lane[LANE_EY][i])};
}

INLINE void store_delta(struct block *block, size_t i, mask which, struct orbit_point d,
                        struct variant variant)
{
    const vec values[] = {d.x, d.y, d.dx, d.dy, d.ex, d.ey};
#pragma GCC unroll 6
    for (int f = 0; f < scaled_count(variant); f++)
        store_where(&block->lane[scaled_facts[f]][i], which, values[f]);
}

INLINE void advance(struct block *restrict block, const struct step_plan *restrict plan,
                    struct variant variant)
{
    for (size_t at = 0; at < block->active; at += GROUP) {
        struct orbit_point d[CHAINS];
        EACH_CHAIN (k)
            d[k] = load_delta(block, at + k * LANES);
        if (variant.general)
            follow_formula(block, plan, at, d, variant.derivative);
        else
            follow(block, plan, at, d, variant.derivative);
        EACH_CHAIN (k)
            store_delta(block, at + k * LANES, lanes_below(at + k * LANES, block->active), d[k],
                        variant);
    }
}
