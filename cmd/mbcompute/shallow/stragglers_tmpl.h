/* Samples that outlast their group: they wait in one queue to iterate again, and in another to be
 * replayed and written. */
#pragma once

#include "cmd/mbcompute/kernel/tuples_tmpl.h"
#include "cmd/mbcompute/shallow/escape_loop_tmpl.h"
#include "cmd/mbcompute/shallow/queue_tmpl.h"
#include "cmd/mbcompute/shallow/trapping_disc_tmpl.h"

struct run {
    struct queue waiting, ended;
    uint64_t first;
    unsigned char *tuples;
    double credit; /* for try_proofs() */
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
OUTLINE void iterate_again(const struct scene *scene, struct run *run, struct group *group,
                           mask alive[CHAINS])
{
    const size_t starters = count_all(alive);
    do {
        const double age = group->fact[N][0][0], steps = MIN(age + 256, loop_limit(scene) - age);
        WITH_VARIANT(later_escape_loop, scene, group, alive, (uint32_t)(steps / LATER_BLOCK) + 1);
        EACH_CHAIN (k)
            alive[k] &= at_most(group->fact[N][k], splat(loop_limit(scene) - 1));
        if (scene->quadratic && scene->escape_is_final)
            try_proofs(scene, group, alive, age + steps, &run->credit);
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
            iterate_again(scene, run, &group, alive);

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
