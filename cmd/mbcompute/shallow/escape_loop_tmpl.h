/* The escape loop for a group of samples in doubles: running ahead in blocks of steps with no
 * escape test, and replaying a block to find the step at which a sample escaped. */
#pragma once

#include "cmd/mbcompute/kernel/finish_tmpl.h"

#include <stdbool.h>

/* What is known of a sample: its last state inside the bailout, and at which step that was.
 * N is infinite once it is known never to escape. */
enum { X, Y, N, CX, CY, SLOT, DX, DY, FACTS };

enum {
    FIRST_BLOCK = 8,    /* steps between tests in a sample's first escape loop */
    FIRST_PATIENCE = 7, /* blocks that a lane may idle for each one that it would send to queue */
    LATER_BLOCK = 32,
    LATER_PATIENCE = 2,
};

struct group {
    vec fact[FACTS][CHAINS];
};

/* Only z^2 + c carries its derivative through the escape loop; others get it in a second pass. */
#define WITH_VARIANT(function, scene, ...) \
    (!(scene)->quadratic \
         ? function(scene, __VA_ARGS__, \
                    (struct variant){.general = true, .every_step = !(scene)->escape_is_final}) \
     : (scene)->needs_derivative \
         ? function(scene, __VA_ARGS__, \
                    (struct variant){.derivative = true, .every_step = !(scene)->escape_is_final}) \
     : (scene)->escape_is_final \
         ? function(scene, __VA_ARGS__, (struct variant){0}) \
         : function(scene, __VA_ARGS__, (struct variant){.every_step = true}))

/* Here a hybrid's steps count as one, so that all lanes are at the same step of it. */
INLINE uint32_t loop_limit(const struct scene *scene)
{
    return scene->formula.count > 1 ? DIVIDE_UP(scene->limit, scene->formula.count) : scene->limit;
}

INLINE struct orbit_point point_of(const struct group *group, size_t k, struct variant variant)
{
    return (struct orbit_point){.x = group->fact[X][k],
                                .y = group->fact[Y][k],
                                .dx = variant.derivative ? group->fact[DX][k] : splat(0),
                                .dy = variant.derivative ? group->fact[DY][k] : splat(0)};
}

/* Records that these lanes have come to z, in that many steps more. */
INLINE void keep_point(struct group *group, size_t k, mask which, struct orbit_point z, vec steps,
                       struct variant variant)
{
    z = pick_point(which, z, point_of(group, k, variant));
    group->fact[X][k] = z.x, group->fact[Y][k] = z.y;
    if (variant.derivative)
        group->fact[DX][k] = z.dx, group->fact[DY][k] = z.dy;
    group->fact[N][k] = pick(which, group->fact[N][k] + steps, group->fact[N][k]);
}

INLINE void mark_inside(struct group *group, size_t k, mask which)
{
    group->fact[N][k] = pick(which, splat(INFINITY), group->fact[N][k]);
}

INLINE void take_formula_steps(const struct scene *scene, const vec cx[CHAINS],
                               const vec cy[CHAINS], struct orbit_point z[CHAINS],
                               mask alive[CHAINS], const int steps, struct variant variant)
{
    const struct formula_step first = scene->formula.step[0];
    const uint32_t length = scene->formula.count;
    if (length == 1 && !variant.every_step) {
        for (int i = 0; i < steps; i++)
            formula_step(z, cx, cy, splat(0), first, false);
        return;
    }
    for (int i = 0; i < steps; i++)
        for (uint32_t phase = 0; phase < length; phase++) {
            if (variant.every_step)
                EACH_CHAIN (k)
                    alive[k] &= is_inside(scene, z[k]);
            formula_step(z, cx, cy, splat(0), scene->formula.step[phase], false);
        }
}

/* Only a variant with every_step tests on the way, and clears the lanes of `alive` that fail. */
INLINE void take_steps(const struct scene *scene, const vec cx[CHAINS], const vec cy[CHAINS],
                       struct orbit_point z[CHAINS], mask alive[CHAINS], const int steps,
                       struct variant variant)
{
    if (variant.general) {
        take_formula_steps(scene, cx, cy, z, alive, steps, variant);
        return;
    }
    const vec dc = derivative_of_c(scene);
#pragma GCC unroll 8
    for (int i = 0; i < steps; i++)
        EACH_CHAIN (k) {
            if (variant.every_step)
                alive[k] &= is_inside(scene, z[k]);
            z[k] = quadratic_step(z[k], cx[k], cy[k], dc, variant.derivative);
        }
}

/* Runs the lanes in `alive` for `blocks` blocks, or until regrouping would pay; clears those that
 * escape. Many do in a first escape loop, so each block's state is kept. */
INLINE void first_escape_loop(const struct scene *scene, struct group *restrict group,
                              mask alive[CHAINS], uint32_t blocks, struct variant variant)
{
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k)
        z[k] = point_of(group, k, variant);
    const size_t starters = count_all(alive);
    for (size_t left = starters, idled = 0; blocks-- && idled < FIRST_PATIENCE * left;
         idled += starters - left) {
        take_steps(scene, group->fact[CX], group->fact[CY], z, alive, FIRST_BLOCK, variant);
        EACH_CHAIN (k) {
            alive[k] &= is_inside(scene, z[k]);
            keep_point(group, k, alive[k], z[k], splat(FIRST_BLOCK), variant);
        }
        left = count_all(alive);
    }
}

/* One test for the whole group: false if a lane may have escaped, or be back at its first x.
 * Sums and products cost far less than a comparison for each chain. */
INLINE bool is_uneventful(const struct scene *scene, const struct orbit_point z[CHAINS],
                          const vec first_x[CHAINS])
{
    vec across = z[0].x * z[0].x, up = z[0].y * z[0].y, moved = z[0].x - first_x[0];
    EACH_CHAIN (k)
        if (k) {
            across = mul_add(z[k].x, z[k].x, across), up = mul_add(z[k].y, z[k].y, up);
            moved *= z[k].x - first_x[k];
        }
    const vec most = splat(scene->threshold / 2);
    return lane_bits(at_most(across + up, most) & (mask)~equal(moved, splat(0))) ==
           (1 << LANES) - 1;
}

/* The same for samples that have lasted, of which few end in any one block. A lane that has ended
 * rests at z = c = 0. The periodicity check: a z that repeats to the last bit is in a cycle that it
 * can never leave. */
INLINE void later_escape_loop(const struct scene *scene, struct group *restrict group,
                              mask alive[restrict CHAINS], uint32_t blocks, struct variant variant)
{
    const struct orbit_point rest = {0};
    struct orbit_point z[CHAINS], before[CHAINS];
    vec cx[CHAINS], cy[CHAINS], first_x[CHAINS];
    EACH_CHAIN (k) {
        z[k] = point_of(group, k, variant);
        cx[k] = group->fact[CX][k], cy[k] = group->fact[CY][k];
        first_x[k] = pick(alive[k], z[k].x, splat(1));
    }
    const size_t starters = count_all(alive);
    uint32_t block = 0;
    for (size_t left = starters, idled = 0; block < blocks && idled < LATER_PATIENCE * left;
         idled += starters - left, block++) {
        mask inside[CHAINS];
        EACH_CHAIN (k)
            before[k] = z[k], inside[k] = equal(splat(0), splat(0));
        take_steps(scene, cx, cy, z, inside, LATER_BLOCK, variant);
        if (__builtin_expect(!variant.every_step && is_uneventful(scene, z, first_x), true))
            continue;
        EACH_CHAIN (k) {
            inside[k] &= is_inside(scene, z[k]);
            const mask cycling =
                inside[k] & equal(z[k].x, first_x[k]) & equal(z[k].y, group->fact[Y][k]);
            keep_point(group, k, alive[k] & (mask)~inside[k], before[k],
                       splat((double)block * LATER_BLOCK), variant);
            mark_inside(group, k, cycling);
            alive[k] &= inside[k] & (mask)~cycling;
            z[k] = pick_point(alive[k], z[k], rest);
            cx[k] = pick(alive[k], cx[k], rest.x), cy[k] = pick(alive[k], cy[k], rest.y);
            first_x[k] = pick(alive[k], first_x[k], splat(1));
        }
        left = count_all(alive);
    }
    EACH_CHAIN (k)
        keep_point(group, k, alive[k], z[k], splat((double)block * LATER_BLOCK), variant);
}

/* Every lane must be at the limit, or be known to escape within `block` steps. Runs of half as
 * many steps each time find its last one inside the bailout. */
INLINE void replay(const struct scene *scene, const struct group *restrict group,
                   struct ends *restrict ends, const int block, struct variant variant)
{
    struct orbit_point last[CHAINS], z[CHAINS];
    mask going[CHAINS], inside[CHAINS];
    vec n[CHAINS];
    EACH_CHAIN (k) {
        last[k] = point_of(group, k, variant);
        n[k] = group->fact[N][k];
        going[k] = at_most(n[k], splat(loop_limit(scene) - 1)) & is_inside(scene, last[k]);
    }
    if (count_all(going)) {
#pragma GCC unroll 8
        for (int steps = block / 2; steps; steps /= 2) {
            EACH_CHAIN (k)
                z[k] = last[k], inside[k] = going[k];
            take_steps(scene, group->fact[CX], group->fact[CY], z, inside, steps, variant);
            EACH_CHAIN (k) {
                inside[k] &= is_inside(scene, z[k]);
                last[k] = pick_point(inside[k], z[k], last[k]);
                n[k] = pick(inside[k], n[k] + (double)steps, n[k]);
            }
        }
        if (!variant.general)
            EACH_CHAIN (k) {
                z[k] = quadratic_step(last[k], group->fact[CX][k], group->fact[CY][k],
                                      derivative_of_c(scene), variant.derivative);
                last[k] = pick_point(going[k], z[k], last[k]);
                n[k] = pick(going[k], n[k] + 1, n[k]);
            }
    }
    EACH_CHAIN (k) {
        ends->z[k].x = last[k].x, ends->z[k].y = last[k].y;
        ends->n[k] = variant.general ? n[k] * (double)scene->formula.count : n[k];
        if (variant.derivative)
            ends->z[k].dx = last[k].dx, ends->z[k].dy = last[k].dy;
    }
    if (variant.general)
        finish(scene, group->fact[CX], group->fact[CY], ends);
}
