/*
 * The escape loops of a group. They take blocks of steps with no test inside a block. When a sample
 * has escaped, the block is bisected, from the point saved before it, to find the exact step.
 *
 * Speed:
 * - Samples that escape within a few steps of each other are tested at each step, and need no
 *   bisection. That gains 2.1 times on spiral.
 * - Going on in short blocks for a while, before the queue, gains 1.1 times on tendril.
 * - The periodicity check gains 1.7 times on the whole set of --power 3.
 */
#pragma once

#include "cmd/mbcompute/channel/finish_tmpl.h"
#include "cmd/mbcompute/shallow/group_tmpl.h"

enum {
    FIRST_BLOCK = 8, /* steps between tests in a sample's first escape loop, where many escape */
    LATER_BLOCK = 32,
    /* A loop ends when the blocks that its ended lanes have idled for come to this many for each
     * live lane. It then pays to send the live lanes to the queue. */
    FIRST_PATIENCE = 7,
    LATER_PATIENCE = 2,
};

/* Tests each of so many steps, and returns true if all lanes have escaped by then. A lane that
 * escapes is left at its first point outside, or at the point before if finish() must take that
 * step. */
INLINE bool step_to_escape(const struct scene *scene, struct group *restrict group,
                           mask alive[restrict CHAINS], uint32_t steps, struct variant variant)
{
    const bool stop_short = variant.general && needs_finish(scene);
    struct orbit_point z[CHAINS];
    EACH_CHAIN (k) {
        z[k] = point_of(group, k, variant);
        alive[k] &= is_inside(scene, z[k]);
    }
    for (; steps; steps--) {
        take_steps(scene, group->fact[CX], group->fact[CY], z, alive, 1, variant);
        mask any = {0};
        EACH_CHAIN (k) {
            const mask inside = alive[k] & is_inside(scene, z[k]);
            keep_point(group, k, stop_short ? inside : alive[k], z[k], splat(1), variant);
            alive[k] = inside, any |= inside;
        }
        if (!lane_bits(any))
            return true;
    }
    return false;
}

/* Runs the lanes in `alive` for at most `blocks` blocks, and clears the lanes that escape. */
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

/* The escape loop for samples that have lasted, of which few end in any one block. A lane that has
 * ended rests at z = c = 0, where it passes every test. This loop has the periodicity check: a z
 * that comes back to its first point, to the last bit, is in a cycle that it can never leave. */
INLINE void later_escape_loop(const struct scene *scene, struct group *restrict group,
                              mask alive[restrict CHAINS], uint64_t blocks, struct variant variant)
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
    uint64_t block = 0;
    for (size_t left = starters, idled = 0; block < blocks && idled < LATER_PATIENCE * left;
         idled += starters - left, block++) {
        mask inside[CHAINS];
        EACH_CHAIN (k)
            before[k] = z[k], inside[k] = every_lane();
        take_steps(scene, cx, cy, z, inside, LATER_BLOCK, variant);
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

/* Finds each lane's last step inside the bailout, by runs of half as many steps each time. Every
 * lane must be at the limit, or be known to escape within `block` steps. z^2 + c then takes the
 * step that escapes; other formulas leave that to finish(). */
INLINE void bisect(const struct scene *scene, struct group *restrict group, const uint32_t block,
                   struct variant variant)
{
    struct orbit_point z[CHAINS];
    mask going[CHAINS], inside[CHAINS];
    EACH_CHAIN (k)
        going[k] = at_most(group->fact[N][k], splat(loop_limit(scene) - 1)) &
                   is_inside(scene, point_of(group, k, variant));
    if (!count_all(going))
        return;
    for (uint32_t steps = block / 2; steps; steps /= 2) {
        EACH_CHAIN (k)
            z[k] = point_of(group, k, variant), inside[k] = going[k];
        take_steps(scene, group->fact[CX], group->fact[CY], z, inside, steps, variant);
        EACH_CHAIN (k)
            keep_point(group, k, inside[k] & is_inside(scene, z[k]), z[k], splat(steps), variant);
    }
    if (!variant.general)
        EACH_CHAIN (k)
            keep_point(group, k, going[k],
                       quadratic_step(point_of(group, k, variant), group->fact[CX][k],
                                      group->fact[CY][k], derivative_of_c(scene),
                                      variant.derivative),
                       splat(1), variant);
}

/* For a group that bisect() or step_to_escape() is done with. */
INLINE void take_ends(const struct scene *scene, const struct group *restrict group,
                      struct ends *restrict ends, struct variant variant)
{
    EACH_CHAIN (k) {
        ends->z[k].x = group->fact[X][k], ends->z[k].y = group->fact[Y][k];
        ends->n[k] =
            group->fact[N][k] * (variant.general ? (double)formula_length(&scene->formula) : 1);
        if (variant.derivative)
            ends->z[k].dx = group->fact[DX][k], ends->z[k].dy = group->fact[DY][k];
    }
    if (variant.general)
        finish(scene, group->fact[CX], group->fact[CY], ends);
}
