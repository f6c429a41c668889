/*
 * A proof that an orbit of z^2 + c never escapes, long before it repeats to the last bit.
 *
 * A step takes the disc of radius r about z into one of radius r (2 |z| + r) + e about the next z,
 * where e covers all rounding. If some later disc lies within the first, no orbit can leave them.
 * To spare the roots, radii are kept squared: (a + b)^2 <= (1 + t) a^2 + (1 + 1 / t) b^2 for any t.
 *
 * Speed: this gains 1.2 times on bulbs.
 */
#pragma once

#include "cmd/mbcompute/shallow/group_tmpl.h"
#include "cmd/mbcompute/simd/floats_tmpl.h"

#include <assert.h>

/* With t = 2^-10 twice, and e = 2^-44: r'^2 <= GROWTH r^2 (|z|^2 + CURVATURE r^2) + ROUNDING. */
#define DISC_GROWTH (4 * (1 + 0x1p-8))
#define DISC_CURVATURE 0x1p8
#define DISC_ROUNDING 0x1p-77

/* Clears the lanes that are proved inside within that many steps. */
OUTLINE void find_trapping_discs(const struct scene *scene, struct group *group, mask alive[CHAINS],
                                 uint64_t steps)
{
    assert(scene->quadratic && scene->escape_is_final);
    /* A cycle whose component shows in the view attracts from further than this. */
    const double radius = scene->pitch / 2;
    /* Squared radii are kept times DISC_CURVATURE. The last test has t = 1/4, and a margin. */
    const vec first = splat(radius * radius * DISC_CURVATURE), room = first * 0.79;
    for (size_t p = 0; p < PAIRS; p++) {
        const size_t chain[2] = {2 * p, partner(p)};
        if (!lane_bits(alive[chain[0]] | alive[chain[1]]))
            continue;
        struct orbit_point z[2];
        vec disc[2];
        mask trapped[2];
        EACH (i, 2) {
            z[i] = point_of(group, chain[i], (struct variant){0});
            disc[i] = first, trapped[i] = (mask){0};
        }
        for (uint64_t left = steps; left; left--)
            EACH (i, 2) {
                const size_t k = chain[i];
                const vec slope = mul_add(z[i].x, z[i].x, mul_add(z[i].y, z[i].y, disc[i]));
                disc[i] =
                    mul_add(disc[i] * DISC_GROWTH, slope, splat(DISC_ROUNDING * DISC_CURVATURE));
                z[i] =
                    quadratic_step(z[i], group->fact[CX][k], group->fact[CY][k], splat(0), false);
                const vec miss = norm(z[i].x - group->fact[X][k], z[i].y - group->fact[Y][k]);
                trapped[i] |= at_most(mul_add(miss, splat(4 * DISC_CURVATURE), disc[i]), room);
            }
        EACH (i, 2) {
            mark_inside(group, chain[i], alive[chain[i]] & trapped[i]);
            alive[chain[i]] &= (mask)~trapped[i];
        }
    }
}

/* Proofs are tried for as long as they pay. The credit is what they have saved less what they have
 * cost, in plain steps of a group. It also grows slowly by itself, so that they are tried again. */
INLINE void try_proofs(const struct scene *scene, struct group *group, mask alive[CHAINS],
                       double age, double *credit)
{
    const double steps = 32 + age / 16, cost = 4 * steps;
    const double to_repeat = MIN(3 * (age + 256), (double)scene->limit - age);
    const size_t open = count_all(alive);
    *credit += age / 128;
    if (*credit < 0 || to_repeat * (double)open < 2 * cost * GROUP)
        return;
    find_trapping_discs(scene, group, alive, (uint64_t)steps);
    *credit += to_repeat * (double)(open - count_all(alive)) / GROUP - cost;
}
