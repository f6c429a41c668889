/* A queue of samples, from which full groups are made. */
#pragma once

#include "cmd/mbcompute/scene/grid_tmpl.h"
#include "cmd/mbcompute/shallow/group_tmpl.h"

#include <assert.h>

enum { QUEUE_FULL = 8 * GROUP };

struct queue {
    _Alignas(vec) double fact[FACTS][QUEUE_FULL + GROUP + LANES];
    size_t count;
};

INLINE size_t fact_count(struct variant variant)
{
    return variant.derivative ? FACTS : DX;
}

/* Copies the chosen lanes of a chain to position *end of a queue, and moves that on. */
INLINE void enqueue(struct queue *queue, size_t *end, const struct group *group, size_t k,
                    mask which, struct variant variant)
{
    const size_t at = *end;
    assert(at <= QUEUE_FULL + GROUP);
#pragma GCC unroll 8
    for (size_t fact = 0; fact < fact_count(variant); fact++)
        store_picked(&queue->fact[fact][at], which, group->fact[fact][k]);
    *end = at + count_lanes(which);
}

/* Loads `count` lanes from position `at`. The other lanes of the group have nothing to do. */
INLINE void dequeue(const struct queue *queue, size_t at, size_t count, struct group *group,
                    struct variant variant)
{
#pragma GCC unroll 8
    for (size_t fact = 0; fact < fact_count(variant); fact++)
        EACH_CHAIN (k)
            group->fact[fact][k] = load(&queue->fact[fact][at + k * LANES]);
    if (count < GROUP)
        for (size_t k = 0; k < CHAINS; k++) {
            const mask used = lanes_below(k * LANES, count);
            for (size_t fact = 0; fact < fact_count(variant); fact++)
                group->fact[fact][k] =
                    pick(used, group->fact[fact][k], splat(fact == N ? INFINITY : 0));
        }
}
