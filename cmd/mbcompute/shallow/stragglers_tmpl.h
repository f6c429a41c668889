/*
 * Stragglers are samples that outlast their group. They wait in one queue to iterate again in full
 * groups, so that no lane idles, and in another queue to be bisected and written.
 *
 * Speed: the queues gain 1.4 times on spiral.
 * A group that has lost no sample goes on without them, which gains 1.2 times on seahorse.
 */
#pragma once

#include "cmd/mbcompute/channel/tuples_tmpl.h"
#include "cmd/mbcompute/shallow/escape_loop_tmpl.h"
#include "cmd/mbcompute/shallow/queue_tmpl.h"
#include "cmd/mbcompute/shallow/trapping_disc_tmpl.h"

struct stragglers {
    struct queue waiting, ended;
    uint64_t first; /* the sample whose tuple is the first of `tuples` */
    unsigned char *tuples;
    double credit; /* for try_proofs() */
};

OUTLINE void bisect_later(const struct scene *scene, struct group *group)
{
    WITH_VARIANT(bisect, scene, group, LATER_BLOCK);
}

/* Writes out samples from the queue of ended ones, until fewer than `least` are left. */
INLINE void write_ended_as(const struct scene *scene, struct stragglers *queues, size_t least,
                           struct variant variant)
{
    while (queues->ended.count >= least) {
        const size_t count = MIN(queues->ended.count, GROUP);
        queues->ended.count -= count;
        struct group group;
        dequeue(&queues->ended, queues->ended.count, count, &group, variant);

        struct ends ends;
        vec_u32 slots[CHAINS];
        bisect_later(scene, &group);
        take_ends(scene, &group, &ends, variant);
        EACH_CHAIN (k)
            slots[k] = to_u32(group.fact[SLOT][k]);
        write_tuples(scene, &ends, queues->first, (const uint32_t *)slots, count, queues->tuples);
    }
}

OUTLINE void write_ended(const struct scene *scene, struct stragglers *queues, size_t least)
{
    WITH_VARIANT(write_ended_as, scene, queues, least);
}

/* Iterates a group until a lane ends. The loops lengthen as the samples age, so that the
 * periodicity check spans ever longer cycles. */
OUTLINE void iterate_again(const struct scene *scene, struct stragglers *queues,
                           struct group *group, mask alive[CHAINS])
{
    const size_t starters = count_all(alive);
    do {
        const double age = group->fact[N][0][0], steps = MIN(age + 256, loop_limit(scene) - age);
        WITH_VARIANT(later_escape_loop, scene, group, alive, (uint64_t)(steps / LATER_BLOCK) + 1);
        EACH_CHAIN (k)
            alive[k] &= at_most(group->fact[N][k], splat(loop_limit(scene) - 1));
        if (scene->quadratic && scene->escape_is_final)
            try_proofs(scene, group, alive, age + steps, &queues->credit);
    } while (count_all(alive) == starters);
}

/* Gives each waiting sample another escape loop. The queue keeps its order, so the samples of a
 * group are of about one age. */
INLINE void iterate_queue_as(const struct scene *scene, struct stragglers *queues,
                             struct variant variant)
{
    size_t kept = 0;
    for (size_t at = 0; at < queues->waiting.count; at += GROUP) {
        const size_t count = MIN(queues->waiting.count - at, GROUP);
        struct group group;
        mask alive[CHAINS];
        dequeue(&queues->waiting, at, count, &group, variant);
        EACH_CHAIN (k)
            alive[k] = lanes_below(k * LANES, count);
        if (at == 0 || count == GROUP)
            iterate_again(scene, queues, &group, alive);

        EACH_CHAIN (k) {
            enqueue(&queues->waiting, &kept, &group, k, alive[k], variant);
            const mask ended = lanes_below(k * LANES, count) & (mask)~alive[k];
            if (lane_bits(ended))
                enqueue(&queues->ended, &queues->ended.count, &group, k, ended, variant);
        }
        if (queues->ended.count >= GROUP)
            write_ended(scene, queues, GROUP);
    }
    queues->waiting.count = kept;
}

OUTLINE void iterate_queue(const struct scene *scene, struct stragglers *queues)
{
    WITH_VARIANT(iterate_queue_as, scene, queues);
}

/* Moves the live lanes to the queue. They are marked as inside, for the tuples that their group
 * writes now; their own are written later. */
INLINE void queue_survivors(struct stragglers *queues, struct group *group,
                            const mask alive[CHAINS], size_t slot, struct variant variant)
{
    EACH_CHAIN (k) {
        if (!lane_bits(alive[k]))
            continue;
        group->fact[SLOT][k] = lane_numbers() + (double)(slot + k * LANES);
        enqueue(&queues->waiting, &queues->waiting.count, group, k, alive[k], variant);
        mark_inside(group, k, alive[k]);
    }
}
