/*
 * The vector kernel for views within the reach of doubles.
 *
 * Neighbours iterate as a group, and mostly escape together, soon after a head start. Those that
 * outlast their group wait in a queue and iterate again in full groups, so that lanes do not idle.
 */
#pragma once

#include "cmd/mbcompute/kernel/tuples_tmpl.h"
#include "cmd/mbcompute/shallow/escape_loop_tmpl.h"
#include "cmd/mbcompute/shallow/head_start_tmpl.h"
#include "cmd/mbcompute/shallow/interior_test_tmpl.h"
#include "cmd/mbcompute/shallow/queue_tmpl.h"

enum { FIRST_BLOCKS = 20, SINGLE_STEPS = 8 };

struct run {
    uint64_t first;
    unsigned char *tuples;
    struct queue waiting, ended;
};

OUTLINE void replay_later(const struct scene *scene, struct group *group)
{
    WITH_VARIANT(replay, scene, group, LATER_BLOCK);
}

/* Writes out samples from the queue of ended ones, until fewer than `least` are left. */
INLINE void write_ended_as(const struct scene *scene, struct run *run, size_t least,
                           struct variant variant)
{
    while (run->ended.count >= least) {
        const size_t count = MIN(run->ended.count, GROUP);
        run->ended.count -= count;
        struct group group;
        dequeue(&run->ended, run->ended.count, count, &group, variant);

        struct ends ends;
        vec_u32 slots[CHAINS];
        replay_later(scene, &group);
        take_ends(scene, &group, &ends, variant);
        EACH_CHAIN (k)
            slots[k] = to_u32(group.fact[SLOT][k]);
        write_tuples(scene, &ends, run->first, (const uint32_t *)slots, count, run->tuples);
    }
}

OUTLINE void write_ended(const struct scene *scene, struct run *run, size_t least)
{
    WITH_VARIANT(write_ended_as, scene, run, least);
}

/* Iterates a group until a lane ends. Loops lengthen with age, to span ever longer cycles. */
OUTLINE void iterate_again(const struct scene *scene, struct group *group, mask alive[CHAINS])
{
    const size_t starters = count_all(alive);
    do {
        const double age = group->fact[N][0][0], steps = MIN(age + 256, loop_limit(scene) - age);
        WITH_VARIANT(later_escape_loop, scene, group, alive, (uint32_t)(steps / LATER_BLOCK) + 1);
        EACH_CHAIN (k)
            alive[k] &= at_most(group->fact[N][k], splat(loop_limit(scene) - 1));
    } while (count_all(alive) == starters);
}

/* Gives each waiting sample another escape loop. The queue keeps its order, and so groups of like
 * age. */
INLINE void iterate_queue_as(const struct scene *scene, struct run *run, struct variant variant)
{
    size_t kept = 0;
    for (size_t at = 0; at < run->waiting.count; at += GROUP) {
        const size_t count = MIN(run->waiting.count - at, GROUP);
        struct group group;
        mask alive[CHAINS];
        dequeue(&run->waiting, at, count, &group, variant);
        EACH_CHAIN (k)
            alive[k] = lanes_below(k * LANES, count);
        if (at == 0 || count == GROUP)
            iterate_again(scene, &group, alive);

        EACH_CHAIN (k) {
            enqueue(&run->waiting, &kept, &group, k, alive[k], variant);
            const mask ended = lanes_below(k * LANES, count) & (mask)~alive[k];
            if (lane_bits(ended))
                enqueue(&run->ended, &run->ended.count, &group, k, ended, variant);
        }
        if (run->ended.count >= GROUP)
            write_ended(scene, run, GROUP);
    }
    run->waiting.count = kept;
}

OUTLINE void iterate_queue(const struct scene *scene, struct run *run)
{
    WITH_VARIANT(iterate_queue_as, scene, run);
}

/* Sets a group to the samples from (col, row) on: for z^2 + c at step 1, else at step 0. */
INLINE void start_group(const struct scene *scene, uint32_t col, uint32_t row, size_t count,
                        struct group *group, mask alive[CHAINS], struct variant variant)
{
    struct points places[CHAINS];
    grid_group(scene, col, row, places);
    EACH_CHAIN (k) {
        const struct points at = places[k];
        struct orbit_point z = {.x = at.re, .y = at.im, .dx = splat(scene->pitch)};
        group->fact[CX][k] = scene->julia ? splat(scene->julia_re) : at.re;
        group->fact[CY][k] = scene->julia ? splat(scene->julia_im) : at.im;
        if (variant.general && !scene->julia)
            z.x = z.y = splat(0);
        if (!variant.general && scene->julia)
            z = quadratic_step(z, group->fact[CX][k], group->fact[CY][k], splat(0),
                               variant.derivative);
        group->fact[X][k] = z.x, group->fact[Y][k] = z.y;
        if (variant.derivative)
            group->fact[DX][k] = z.dx, group->fact[DY][k] = z.dy;

        group->fact[N][k] = splat(!variant.general);
        alive[k] = every_lane();
    }
    if (count < GROUP)
        for (size_t k = 0; k < CHAINS; k++) {
            alive[k] = lanes_below(k * LANES, count);
            mark_inside(group, k, (mask)~alive[k]);
        }
}

/* Clears the lanes that are at the limit, or that are known to get there. */
OUTLINE void settle_survivors(const struct scene *scene, struct group *group, mask alive[CHAINS])
{
    EACH_CHAIN (k) {
        if (!lane_bits(alive[k]))
            continue;
        mask open = alive[k] & at_most(group->fact[N][k], splat(loop_limit(scene) - 1));
        if (scene->set_is_inside)
            open &= (mask)~in_period_1_or_2(group->fact[CX][k], group->fact[CY][k]);
        if (scene->set_is_inside && lane_bits(open))
            open &= (mask)~in_period_3(group->fact[CX][k], group->fact[CY][k]);
        mark_inside(group, k, alive[k] & (mask)~open);
        alive[k] &= open;
    }
}

/* Until their own tuples are written, these stand in the field as inside. */
INLINE void queue_survivors(struct run *run, struct group *group, const mask alive[CHAINS],
                            size_t slot, struct variant variant)
{
    EACH_CHAIN (k) {
        if (!lane_bits(alive[k]))
            continue;
        group->fact[SLOT][k] = lane_numbers() + (double)(slot + k * LANES);
        enqueue(&run->waiting, &run->waiting.count, group, k, alive[k], variant);
        mark_inside(group, k, alive[k]);
    }
}

/* For a group whose samples do not escape together. */
INLINE void run_apart_as(const struct scene *scene, struct run *run, struct group *group,
                         mask alive[CHAINS], size_t slot, struct variant variant)
{
    const uint32_t blocks = MIN(scene->limit / FIRST_BLOCK + 1, FIRST_BLOCKS);
    first_escape_loop(scene, group, alive, blocks, variant);
    bool intact = false;
    if (count_all(alive)) {
        settle_survivors(scene, group, alive);
        intact = count_all(alive) == GROUP;
        if (intact)
            iterate_again(scene, group, alive);
        queue_survivors(run, group, alive, slot, variant);
    }
    if (intact)
        replay_later(scene, group);
    else
        replay(scene, group, FIRST_BLOCK, variant);
}

OUTLINE void run_apart(const struct scene *scene, struct run *run, struct group *group,
                       mask alive[CHAINS], size_t slot)
{
    WITH_VARIANT(run_apart_as, scene, run, group, alive, slot);
}

INLINE void run_samples(const struct scene *scene, struct run *run, uint64_t first, size_t count,
                        struct variant variant)
{
    const uint32_t width = scene->grid.width;
    uint32_t col = (uint32_t)(first % width), row = (uint32_t)(first / width);
    struct forecast forecast = {0};
    for (size_t slot = 0; slot < count; slot += GROUP) {
        const size_t size = MIN(count - slot, GROUP);
        struct group group;
        struct ends ends;
        mask alive[CHAINS];
        start_group(scene, col, row, size, &group, alive, variant);
        col += GROUP;
        if (col >= width)
            row += col / width, col %= width;
        if (forecast.escapes)
            take_head_start(scene, &group, forecast.head_start, variant);
        else
            settle_survivors(scene, &group, alive);
        if (forecast.together ? !step_to_escape(scene, &group, alive, SINGLE_STEPS, variant)
                              : count_all(alive) > 0)
            run_apart(scene, run, &group, alive, slot);
        forecast = forecast_from(scene, &group);
        take_ends(scene, &group, &ends, variant);
        write_tuples(scene, &ends, first + slot, NULL, size,
                     run->tuples + slot * scene->layout.depth);

        const size_t most = slot + GROUP < count ? QUEUE_FULL - GROUP : 0;
        while (run->waiting.count > most)
            iterate_queue(scene, run);
    }
    write_ended(scene, run, 1);
}

TARGET static void shallow(const struct scene *scene, uint64_t first, size_t count,
                           unsigned char *tuples)
{
    struct run run;
    run.first = first;
    run.tuples = tuples;
    run.waiting.count = run.ended.count = 0;
    WITH_VARIANT(run_samples, scene, &run, first, count);
}
