/*
 * A group will likely last about as long as the group before it, so it takes nearly that many steps
 * with few tests. A wrong forecast costs time, and changes no result.
 *
 * Speed: this gains 2.5 times on spiral.
 */
#pragma once

#include "cmd/mbcompute/shallow/group_tmpl.h"

enum {
    HEAD_START_MARGIN = 3, /* taken off a count: the first step, the last, and one to spare */
    CLOSE_COUNTS = 4,
    LAST_LEAP = 4, /* short, as it is the likeliest to fail */
    LONGEST_LEAP = 64,
};

struct forecast {
    bool escapes;
    bool together; /* the samples escape within a few steps of each other */
    uint32_t head_start;
};

/* Forecasts the next group from one that has ended. Two samples of the half that lies nearer to the
 * next group tell as much as all would. */
INLINE struct forecast forecast_from(const struct scene *scene, const struct group *group)
{
    const double middle = group->fact[N][CHAINS / 2][0],
                 last = group->fact[N][CHAINS - 1][LANES - 1];
    const double least = MIN(middle, last);
    if (least >= loop_limit(scene))
        return (struct forecast){0};
    return (struct forecast){.escapes = true,
                             .together = fabs(middle - last) <= CLOSE_COUNTS,
                             .head_start = (uint32_t)CLAMP(least, HEAD_START_MARGIN, UINT32_MAX) -
                                           HEAD_START_MARGIN};
}

/* Takes all lanes that many steps on, unless one would escape. */
INLINE bool leap(const struct scene *scene, struct group *restrict group, uint32_t steps,
                 struct variant variant)
{
    struct orbit_point z[CHAINS];
    mask inside[CHAINS], all = every_lane();
    EACH_CHAIN (k)
        z[k] = point_of(group, k, variant), inside[k] = every_lane();
    take_steps(scene, group->fact[CX], group->fact[CY], z, inside, steps, variant);
    EACH_CHAIN (k)
        all &= inside[k] & is_inside(scene, z[k]);
    if (count_lanes(all) < LANES)
        return false;
    EACH_CHAIN (k) {
        set_point(group, k, z[k], variant);
        group->fact[N][k] += (double)steps;
    }
    return true;
}

INLINE void take_head_start(const struct scene *scene, struct group *group, uint32_t steps,
                            struct variant variant)
{
    for (uint32_t length; steps; steps -= length) {
        length = steps > 2 * LAST_LEAP ? MIN(steps - LAST_LEAP, LONGEST_LEAP) : steps;
        if (!leap(scene, group, length, variant))
            return;
    }
}
