/*
 * The engine for views that doubles can resolve. Each group of neighbouring samples goes through:
 *
 * 1. a head start, or else the interior tests if the group before did not escape;
 * 2. single steps, if the group before escaped together;
 * 3. the first escape loop, for any samples that are left;
 * 4. the queue of stragglers, for any that outlast that.
 */
#pragma once

#include "cmd/mbcompute/shallow/head_start_tmpl.h"
#include "cmd/mbcompute/shallow/interior_test_tmpl.h"
#include "cmd/mbcompute/shallow/second_pass_tmpl.h"
#include "cmd/mbcompute/shallow/stragglers_tmpl.h"

enum { FIRST_BLOCKS = 20, SINGLE_STEPS = 8 };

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
        set_point(group, k, z, variant);
        group->fact[N][k] = splat(!variant.general);
        alive[k] = every_lane();
    }
    if (count < GROUP)
        for (size_t k = 0; k < CHAINS; k++) {
            alive[k] = lanes_below(k * LANES, count);
            mark_inside(group, k, (mask)~alive[k]);
        }
}

/* Clears the lanes that are at the limit, or that are known to get there. A lane at step 1 has not
 * been tested for escape, so it is kept even if that is the limit. */
OUTLINE void settle_survivors(const struct scene *scene, struct group *group, mask alive[CHAINS])
{
    EACH_CHAIN (k) {
        if (!lane_bits(alive[k]))
            continue;
        mask open = alive[k] & at_most(group->fact[N][k], splat(MAX(loop_limit(scene) - 1, 1)));
        if (scene->set_is_inside)
            open &= (mask)~in_period_1_or_2(group->fact[CX][k], group->fact[CY][k]);
        if (scene->set_is_inside && lane_bits(open))
            open &= (mask)~in_period_3(group->fact[CX][k], group->fact[CY][k]);
        mark_inside(group, k, alive[k] & (mask)~open);
        alive[k] &= open;
    }
}

/* For a group whose samples do not escape together. */
INLINE void run_apart_as(const struct scene *scene, struct stragglers *queues, struct group *group,
                         mask alive[CHAINS], size_t slot, struct variant variant)
{
    const uint32_t blocks = (uint32_t)MIN(scene->limit / FIRST_BLOCK + 1, FIRST_BLOCKS);
    first_escape_loop(scene, group, alive, blocks, variant);
    bool intact = false;
    if (count_all(alive)) {
        settle_survivors(scene, group, alive);
        intact = count_all(alive) == GROUP;
        if (intact)
            iterate_again(scene, queues, group, alive);
        queue_survivors(queues, group, alive, slot, variant);
    }
    if (intact)
        bisect_later(scene, group);
    else
        bisect(scene, group, FIRST_BLOCK, variant);
}

OUTLINE void run_apart(const struct scene *scene, struct stragglers *queues, struct group *group,
                       mask alive[CHAINS], size_t slot)
{
    WITH_VARIANT(run_apart_as, scene, queues, group, alive, slot);
}

INLINE void run_samples(const struct scene *scene, struct stragglers *queues, uint64_t first,
                        size_t count, struct variant variant)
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
            run_apart(scene, queues, &group, alive, slot);
        forecast = forecast_from(scene, &group);
        take_ends(scene, &group, &ends, variant);
        write_tuples(scene, &ends, first + slot, NULL, size,
                     queues->tuples + slot * scene->layout.depth);

        const size_t most = slot + GROUP < count ? QUEUE_FULL - GROUP : 0;
        while (queues->waiting.count > most)
            iterate_queue(scene, queues);
    }
    write_ended(scene, queues, 1);
}

TARGET static void escape_pass(const struct scene *scene, uint64_t first, size_t count,
                               unsigned char *tuples)
{
    struct stragglers queues;
    queues.first = first;
    queues.tuples = tuples;
    queues.credit = 0;
    queues.waiting.count = queues.ended.count = 0;
    WITH_VARIANT(run_samples, scene, &queues, first, count);
}

/* An engine, as scene.h has it. */
static inline void shallow(const struct scene *scene, uint64_t first, size_t count,
                           unsigned char *tuples)
{
    run_passes(escape_pass, second_pass, scene, first, count, tuples);
}
