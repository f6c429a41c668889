/*
 * The vector kernel for views within the reach of doubles.
 *
 * A group of samples races ahead in blocks of steps with no escape test, and each keeps its last
 * state inside the bailout. From there a sample that escaped is replayed with a test at every
 * step, which gives the exact count. Neighbours mostly escape together; those that outlast their
 * group wait in a queue and race again in full groups, so that lanes do not idle.
 */
#pragma once

#include "cmd/mbcompute/grid_tmpl.h"
#include "cmd/mbcompute/interior_tmpl.h"
#include "cmd/mbcompute/tuples_tmpl.h"

#include <stdbool.h>

/* What is known of a sample. N is infinite once it is known never to escape. */
enum { X, Y, N, CX, CY, SLOT, DX, DY, FACTS };

enum {
    FIRST_BLOCK = 8, /* steps between tests in the first race */
    FIRST_BLOCKS = 16,
    FIRST_PATIENCE = 4, /* blocks that a lane may idle for each one that it would send to queue */
    LATER_BLOCK = 16,
    LATER_PATIENCE = 1,
    QUEUE_FULL = 8 * GROUP,
};

struct group {
    vec fact[FACTS][CHAINS];
};

struct queue {
    _Alignas(vec) double fact[FACTS][QUEUE_FULL + GROUP + LANES];
    size_t count;
};

/* Constant wherever it is used, so that each combination is compiled without the other's work. */
struct variant {
    bool derivative; /* for the distance */
    bool wary;       /* an orbit may come back inside the bailout, so every step is tested */
};

struct run {
    const struct scene *scene;
    unsigned char *tuples;
    struct queue racing, ended;
};

struct orbit_point {
    vec x, y, dx, dy;
};

INLINE struct orbit_point step(struct orbit_point z, vec cx, vec cy, vec dc, struct variant variant)
{
    const vec twice_x = z.x + z.x, twice_y = z.y + z.y;
    struct orbit_point next = z;
    next.x = mul_add(z.x, z.x, neg_mul_add(z.y, z.y, cx));
    next.y = mul_add(twice_x, z.y, cy);
    if (variant.derivative) {
        next.dx = mul_add(twice_x, z.dx, neg_mul_add(twice_y, z.dy, dc));
        next.dy = mul_add(twice_x, z.dy, twice_y * z.dx);
    }
    return next;
}

INLINE vec derivative_of_c(const struct scene *scene)
{
    return splat(scene->julia ? 0 : scene->pitch);
}

INLINE struct orbit_point point_of(const struct group *group, size_t k, struct variant variant)
{
    return (struct orbit_point){group->fact[X][k], group->fact[Y][k],
                                variant.derivative ? group->fact[DX][k] : splat(0),
                                variant.derivative ? group->fact[DY][k] : splat(0)};
}

INLINE void keep_point(struct group *group, size_t k, mask which, struct orbit_point z,
                       struct variant variant)
{
    group->fact[X][k] = pick(which, z.x, group->fact[X][k]);
    group->fact[Y][k] = pick(which, z.y, group->fact[Y][k]);
    if (variant.derivative) {
        group->fact[DX][k] = pick(which, z.dx, group->fact[DX][k]);
        group->fact[DY][k] = pick(which, z.dy, group->fact[DY][k]);
    }
}

INLINE void mark_inside(struct group *group, size_t k, mask which)
{
    group->fact[N][k] = pick(which, splat(INFINITY), group->fact[N][k]);
}

/* The lanes of chain k that are among the first `count` of a group. */
INLINE mask first_lanes(size_t k, size_t count)
{
    return at_most(lane_numbers() + (double)(k * LANES + 1), splat((double)count));
}

INLINE size_t count_lanes(mask which)
{
    return (size_t)__builtin_popcount(lane_bits(which));
}

/* Runs the lanes in `alive` for `blocks` blocks, or until regrouping would pay; clears those that
 * end. In later races, a z that repeats to the last bit is in a cycle that it can never leave. */
INLINE void race(const struct scene *scene, struct group *restrict group, mask alive[CHAINS],
                 uint32_t blocks, const bool later, struct variant variant)
{
    const int steps = later ? LATER_BLOCK : FIRST_BLOCK;
    const size_t patience = later ? LATER_PATIENCE : FIRST_PATIENCE;
    const vec threshold = splat(scene->threshold), dc = derivative_of_c(scene);
    struct orbit_point z[CHAINS], start[CHAINS];
    size_t starters = 0, idled = 0;
    EACH_CHAIN (k) {
        start[k] = z[k] = point_of(group, k, variant);
        starters += count_lanes(alive[k]);
    }

    for (size_t left = starters; blocks-- && idled < patience * left;) {
#pragma GCC unroll 4
        for (int i = 0; i < steps; i++)
            EACH_CHAIN (k) {
                if (variant.wary)
                    alive[k] &= at_most(norm(z[k].x, z[k].y), threshold);
                z[k] = step(z[k], group->fact[CX][k], group->fact[CY][k], dc, variant);
            }
        left = 0;
        EACH_CHAIN (k) {
            alive[k] &= at_most(norm(z[k].x, z[k].y), threshold);
            keep_point(group, k, alive[k], z[k], variant);
            group->fact[N][k] =
                pick(alive[k], group->fact[N][k] + (double)steps, group->fact[N][k]);
            if (later) {
                const mask cycling =
                    alive[k] & equal(z[k].x, start[k].x) & equal(z[k].y, start[k].y);
                mark_inside(group, k, cycling);
                alive[k] &= (mask)~cycling;
            }
            left += count_lanes(alive[k]);
        }
        idled += starters - left;
    }
}

/* Every lane must be at the limit, or be known to escape within a block. */
INLINE void replay(const struct scene *scene, const struct group *group, struct ends *ends,
                   struct variant variant)
{
    const vec threshold = splat(scene->threshold), dc = derivative_of_c(scene);
    struct orbit_point z[CHAINS];
    struct group last;
    mask going[CHAINS];
    EACH_CHAIN (k) {
        z[k] = point_of(group, k, variant);
        last.fact[X][k] = z[k].x, last.fact[Y][k] = z[k].y;
        last.fact[DX][k] = z[k].dx, last.fact[DY][k] = z[k].dy;
        last.fact[N][k] = group->fact[N][k];
        going[k] = at_most(last.fact[N][k], splat(scene->limit - 1));
    }
    for (;;) {
        mask any = going[0] & (mask)~going[0];
        EACH_CHAIN (k) {
            going[k] &= at_most(norm(z[k].x, z[k].y), threshold);
            any |= going[k];
        }
        if (!lane_bits(any))
            break;
        EACH_CHAIN (k) {
            z[k] = step(z[k], group->fact[CX][k], group->fact[CY][k], dc, variant);
            keep_point(&last, k, going[k], z[k], variant);
            last.fact[N][k] = pick(going[k], last.fact[N][k] + 1, last.fact[N][k]);
        }
    }
    EACH_CHAIN (k) {
        ends->x[k] = last.fact[X][k], ends->y[k] = last.fact[Y][k];
        ends->dx[k] = last.fact[DX][k], ends->dy[k] = last.fact[DY][k];
        ends->n[k] = last.fact[N][k];
    }
}

INLINE size_t fact_count(struct variant variant)
{
    return variant.derivative ? FACTS : DX;
}

/* Copies the chosen lanes of a chain to position *end of a queue, and moves that on. */
INLINE void enqueue(struct queue *queue, size_t *end, const struct group *group, size_t k,
                    mask which, struct variant variant)
{
    const size_t at = *end;
#pragma GCC unroll 8
    for (size_t fact = 0; fact < fact_count(variant); fact++)
        store_picked(&queue->fact[fact][at], which, group->fact[fact][k]);
    *end = at + count_lanes(which);
}

/* Loads `count` lanes from position `at`. The other lanes of the group have nothing to do. */
INLINE void dequeue(const struct queue *queue, size_t at, size_t count, struct group *group,
                    struct variant variant)
{
    for (size_t fact = 0; fact < fact_count(variant); fact++)
        EACH_CHAIN (k)
            group->fact[fact][k] = load(&queue->fact[fact][at + k * LANES]);
    if (count < GROUP)
        EACH_CHAIN (k) {
            const mask used = first_lanes(k, count);
            for (size_t fact = 0; fact < fact_count(variant); fact++)
                group->fact[fact][k] =
                    pick(used, group->fact[fact][k], splat(fact == N ? INFINITY : 0));
        }
}

/* Writes out samples from the queue of ended ones, until fewer than `least` are left. */
INLINE void write_ended(struct run *run, size_t least, struct variant variant)
{
    while (run->ended.count >= least) {
        const size_t count = MIN(run->ended.count, GROUP);
        run->ended.count -= count;
        struct group group;
        dequeue(&run->ended, run->ended.count, count, &group, variant);

        struct ends ends;
        vec_u32 slots[CHAINS];
        replay(run->scene, &group, &ends, variant);
        EACH_CHAIN (k)
            slots[k] = to_u32(group.fact[SLOT][k]);
        write_tuples(run->scene, &ends, (const uint32_t *)slots, count, run->tuples);
    }
}

/* Gives each waiting sample another race. The queue keeps its order, so groups are of one age. */
INLINE void race_queue(struct run *run, struct variant variant)
{
    const struct scene *scene = run->scene;
    size_t kept = 0;
    for (size_t at = 0; at < run->racing.count; at += GROUP) {
        const size_t count = MIN(run->racing.count - at, GROUP);
        struct group group;
        mask alive[CHAINS];
        dequeue(&run->racing, at, count, &group, variant);
        EACH_CHAIN (k)
            alive[k] = first_lanes(k, count);

        /* Races lengthen with age, to span ever longer cycles. */
        const double age = group.fact[N][0][0];
        const double steps = MIN(age / 2 + 256, scene->limit - age);
        if (at == 0 || count == GROUP)
            race(scene, &group, alive, (uint32_t)(steps / LATER_BLOCK) + 1, true, variant);

        EACH_CHAIN (k) {
            alive[k] &= at_most(group.fact[N][k], splat(scene->limit - 1));
            enqueue(&run->racing, &kept, &group, k, alive[k], variant);
            const mask ended = first_lanes(k, count) & (mask)~alive[k];
            if (lane_bits(ended))
                enqueue(&run->ended, &run->ended.count, &group, k, ended, variant);
        }
        write_ended(run, GROUP, variant);
    }
    run->racing.count = kept;
}

/* Sets a group to step 1 of the samples from (col, row) on. */
INLINE void start_group(const struct scene *scene, double col, double row, size_t count,
                        struct group *group, mask alive[CHAINS], struct variant variant)
{
    EACH_CHAIN (k) {
        const struct points at =
            grid_points(&scene->grid, col + (double)(k * LANES), row, scene->x, scene->y);
        struct orbit_point z = {at.re, at.im, splat(scene->pitch), splat(0)};
        group->fact[CX][k] = scene->julia ? splat(scene->julia_re) : at.re;
        group->fact[CY][k] = scene->julia ? splat(scene->julia_im) : at.im;
        if (scene->julia)
            z = step(z, group->fact[CX][k], group->fact[CY][k], splat(0), variant);
        group->fact[X][k] = z.x, group->fact[Y][k] = z.y;
        group->fact[DX][k] = z.dx, group->fact[DY][k] = z.dy;

        alive[k] = first_lanes(k, count);
        if (scene->set_is_inside)
            alive[k] &= (mask)~in_period_1_or_2(at.re, at.im);
        group->fact[N][k] = pick(alive[k], splat(1), splat(INFINITY));
    }
}

/* Sends those still alive after the first race to the queue. Until their own tuples are written,
 * they stand in the field as inside. */
INLINE void queue_survivors(struct run *run, struct group *group, const mask alive[CHAINS],
                            size_t slot, struct variant variant)
{
    const struct scene *scene = run->scene;
    EACH_CHAIN (k) {
        if (!lane_bits(alive[k]))
            continue;
        mask open = alive[k] & at_most(group->fact[N][k], splat(scene->limit - 1));
        if (scene->set_is_inside)
            open &= (mask)~in_period_3(group->fact[CX][k], group->fact[CY][k]);
        group->fact[SLOT][k] = lane_numbers() + (double)(slot + k * LANES);
        enqueue(&run->racing, &run->racing.count, group, k, open, variant);
        mark_inside(group, k, alive[k]);
    }
}

INLINE void run_samples(struct run *run, uint64_t first, size_t count, struct variant variant)
{
    const struct scene *scene = run->scene;
    const uint64_t col = first % scene->grid.width, row = first / scene->grid.width;
    const uint32_t blocks = MIN(scene->limit / FIRST_BLOCK + 1, FIRST_BLOCKS);

    for (size_t slot = 0; slot < count; slot += GROUP) {
        const size_t size = MIN(count - slot, GROUP);
        struct group group;
        struct ends ends;
        mask alive[CHAINS];
        start_group(scene, (double)(col + slot), (double)row, size, &group, alive, variant);
        race(scene, &group, alive, blocks, false, variant);
        queue_survivors(run, &group, alive, slot, variant);
        replay(scene, &group, &ends, variant);
        write_tuples(scene, &ends, NULL, size, run->tuples + slot * scene->layout.depth);

        const size_t most = slot + GROUP < count ? QUEUE_FULL - GROUP : 0;
        while (run->racing.count > most)
            race_queue(run, variant);
    }
    write_ended(run, 1, variant);
}

TARGET static void shallow(const struct scene *scene, uint64_t first, size_t count,
                           unsigned char *tuples)
{
    struct run run;
    run.scene = scene;
    run.tuples = tuples;
    run.racing.count = run.ended.count = 0;

    if (scene->wants[CHANNEL_DISTANCE])
        run_samples(&run, first, count, (struct variant){true, !scene->escape_is_final});
    else if (scene->escape_is_final)
        run_samples(&run, first, count, (struct variant){false, false});
    else
        run_samples(&run, first, count, (struct variant){false, true});
}
