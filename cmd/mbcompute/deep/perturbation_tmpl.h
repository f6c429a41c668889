/* Perturbation: taking a block's active lanes through a plan.  This is where a deep view spends its
 * time. */
#pragma once

#include "cmd/mbcompute/deep/step_plan.h"
#include "cmd/mbcompute/kernel/grid_tmpl.h"
#include "cmd/mbcompute/simd/functions_tmpl.h"

/* A z that is this much smaller than Z has lost as many bits to cancellation as we allow. */
#define CANCELLATION 0x1p-6

struct delta {
    vec x, y, dx, dy;
};

/* What the lanes are tested against at the end of a plan, in the units of d. */
struct bounds {
    vec x, y, least, most;
};

INLINE vec taxicab(vec x, vec y)
{
    return absolute(x) + absolute(y);
}

INLINE double largest_lane(vec values)
{
    double largest = values[0];
    for (int lane = 1; lane < LANES; lane++)
        largest = MAX(largest, values[lane]);
    return largest;
}

INLINE void flag_lanes(struct perturbed *block, size_t at, mask which)
{
    for (unsigned bits = lane_bits(which); bits; bits &= bits - 1)
        block->flagged[block->flagged_count++] = (uint16_t)(at + (size_t)__builtin_ctz(bits));
}

INLINE void store_where(double *to, mask which, vec value)
{
    store(to, pick(which, value, load(to)));
}

/* `add` is what the step adds to d, and `add_d` what it adds to the derivative. */
INLINE struct delta perturb(struct delta d, const struct planned_step *step, struct points add,
                            struct points add_d, const bool plain, const bool derivative)
{
    const vec s = splat(step->s);
    const vec tx = plain ? d.x + step->ax : mul_add(s, d.x, splat(step->ax));
    const vec ty = plain ? d.y + step->ay : mul_add(s, d.y, splat(step->ay));
    struct delta next = d;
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

INLINE void follow(const struct perturbed *block, const struct step_plan *plan, size_t at,
                   struct delta d[CHAINS], const bool derivative)
{
    const double *u = &block->lane[LANE_U][at], *v = &block->lane[LANE_V][at];
    const double pitch = block->scene->pitch;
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

/* Moves the group from lane `at`, flags those out of bounds, and returns their largest |d|. */
INLINE vec advance_group(struct perturbed *restrict block, const struct step_plan *restrict plan,
                         const struct bounds *bounds, size_t at, const bool partial,
                         const bool derivative)
{
    struct delta d[CHAINS];
    EACH_CHAIN (k) {
        const size_t i = at + k * LANES;
        d[k] = (struct delta){.x = load(&block->lane[LANE_X][i]),
                              .y = load(&block->lane[LANE_Y][i]),
                              .dx = load(&block->lane[LANE_DX][i]),
                              .dy = load(&block->lane[LANE_DY][i])};
    }
    follow(block, plan, at, d, derivative);

    vec reach = splat(0);
    mask within[CHAINS], all = equal(reach, reach);
    EACH_CHAIN (k) {
        const size_t i = at + k * LANES;
        const mask used = partial ? lanes_below(i, block->active) : equal(splat(0), splat(0));
        const vec values[] = {d[k].x, d[k].y, d[k].dx, d[k].dy};
        const enum lane_fact facts[] = {LANE_X, LANE_Y, LANE_DX, LANE_DY};
#pragma GCC unroll 4
        for (int f = 0; f < 2 + 2 * derivative; f++)
            if (partial)
                store_where(&block->lane[facts[f]][i], used, values[f]);
            else
                store(&block->lane[facts[f]][i], values[f]);

        const vec size = norm(d[k].x + bounds->x, d[k].y + bounds->y),
                  own = taxicab(d[k].x, d[k].y);
        within[k] = at_most(bounds->least, size) & at_most(size, bounds->most);
        if (partial)
            within[k] |= (mask)~used;
        all &= within[k];
        reach = larger(reach, partial ? pick(used, own, splat(0)) : own);
    }
    if (lane_bits((mask)~all))
        EACH_CHAIN (k)
            flag_lanes(block, at + k * LANES, (mask)~within[k]);
    return reach;
}

INLINE void advance(struct perturbed *block, const struct step_plan *plan, const bool derivative)
{
    double x = 0, y = 0;
    if (plan->risky)
        perturbed_point(block, &x, &y);
    const double most = plan->risky && !block->exponent ? block->scene->threshold : INFINITY;
    const struct bounds bounds = {.x = splat(x),
                                  .y = splat(y),
                                  .least = splat((x * x + y * y) * (CANCELLATION * CANCELLATION)),
                                  .most = splat(most)};
    vec reach = splat(0);
    size_t at = 0;
    for (; at + GROUP <= block->active; at += GROUP)
        reach = larger(reach, advance_group(block, plan, &bounds, at, false, derivative));
    if (at < block->active)
        reach = larger(reach, advance_group(block, plan, &bounds, at, true, derivative));
    block->reach = largest_lane(reach);
}
