/*
 * The traces of escaped lanes, for stripes and traps.
 *
 * Speed: z^2 + c is traced two chains at a time, which stay in registers and make one vector of
 * floats. That gains 1.3 times on 1e50 with stripes.
 */
#pragma once

#include "cmd/mbcompute/channel/ends_tmpl.h"
#include "cmd/mbcompute/deep/tracer_tmpl.h"
#include "cmd/mbcompute/formula/delta_tmpl.h"

INLINE void gather_raised(const struct tracer *tracer, struct points raised[CHAINS])
{
    double re[GROUP], im[GROUP];
    for (size_t i = 0; i < GROUP; i++)
        segment_raised(tracer->segment[i], (uint32_t)(tracer->point[i] - tracer->segment[i]->z),
                       &re[i], &im[i]);
    EACH_CHAIN (k)
        raised[k] = (struct points){.re = load(re + k * LANES), .im = load(im + k * LANES)};
}

INLINE void take_tick(struct tracer *tracer, uint64_t tick)
{
    const struct scene *scene = tracer->scene;
    const uint32_t phase = formula_phase(&scene->formula, tick);
    struct points point[CHAINS], raised[CHAINS];
    struct orbit_point z[CHAINS], next[CHAINS];
    EACH_CHAIN (k) {
        rebase_cancelled(tracer, k, tick);
        const struct orbit_point *d = &tracer->d[k];
        point[k] = gather_points(tracer->point + k * LANES, 0);
        raised[k] = (struct points){0};
        next[k].x = d->x, next[k].y = d->y;
        z[k].x = d->x + point[k].re, z[k].y = d->y + point[k].im;
        z[k].stripe = d->stripe, z[k].trap = d->trap;
    }
    add_to_trace(scene, z);
    if (step_folds_power(&scene->formula, phase))
        gather_raised(tracer, raised);
    delta_step_apart(&scene->formula, phase, next, point, raised);

    const vec now = splat((double)(int64_t)tick);
    EACH_CHAIN (k) {
        struct orbit_point *d = &tracer->d[k];
        const mask started = at_most(tracer->first[k], now),
                   traced = started & at_most(now + 1, tracer->last[k]),
                   counts = tick ? traced : traced & (mask)~tracer->fresh[k];
        d->x = pick(started, next[k].x + tracer->dc[k].re, d->x);
        d->y = pick(started, next[k].y + tracer->dc[k].im, d->y);
        d->stripe = pick(counts, z[k].stripe, d->stripe);
        d->trap = pick(counts, z[k].trap, d->trap);
    }
    for (size_t i = 0; i < GROUP; i++)
        tracer->point[i]++;
}

OUTLINE void trace_any_formula(struct tracer *tracer)
{
    vec last = tracer->last[0];
    EACH_CHAIN (k)
        last = larger(last, tracer->last[k]);
    for (uint64_t tick = 0, ticks = (uint64_t)largest_lane(last); tick < ticks; tick++) {
        if (!tick || tick == tracer->next_stop)
            make_stop(tracer, 0, CHAINS, tick);
        take_tick(tracer, tick);
    }
}

enum { MOST_RECORDED = 128 };

/* The points of a pair of chains, for some ticks in a row. */
struct recording {
    floats x[MOST_RECORDED], y[MOST_RECORDED];
};

/* Takes a pair through up to `most` ticks, and returns how many. It stops before any later tick at
 * which a lane must be rebased. */
OUTLINE uint64_t record_pair(struct tracer *restrict tracer, size_t p, uint64_t most,
                             struct recording *restrict recording)
{
    const size_t chain[2] = {2 * p, partner(p)};
    const double cancellation = tracer->scene->cancellation;
    const struct plain_point *at[2][LANES];
    struct points d[2];
    EACH (i, 2) {
        memcpy(at[i], tracer->point + chain[i] * LANES, sizeof at[i]);
        d[i] = (struct points){tracer->d[chain[i]].x, tracer->d[chain[i]].y};
    }
    uint64_t n = 0;
    for (; n < most; n++) {
        struct points z[2], next[2];
        mask cancelled = {0};
        EACH (i, 2) {
            const struct points point = gather_points(at[i], n);
            z[i] = (struct points){d[i].re + point.re, d[i].im + point.im};
            cancelled |= is_cancelled(d[i].re, d[i].im, z[i].re, z[i].im, cancellation);
            next[i] = product_plus((struct points){z[i].re + point.re, z[i].im + point.im}, d[i],
                                   tracer->dc[chain[i]]);
        }
        if (__builtin_expect(lane_bits(cancelled) != 0, false) && n)
            break;
        d[0] = next[0], d[1] = next[1];
        recording->x[n] = to_floats(z[0].re, z[1].re),
        recording->y[n] = to_floats(z[0].im, z[1].im);
    }
    EACH (i, 2) {
        tracer->d[chain[i]].x = d[i].re, tracer->d[chain[i]].y = d[i].im;
        EACH (lane, LANES)
            tracer->point[chain[i] * LANES + lane] = at[i][lane] + n;
    }
    return n;
}

INLINE void trace_pair(struct tracer *tracer, size_t p)
{
    const size_t chain[2] = {2 * p, partner(p)};
    const struct scene *scene = tracer->scene;
    const vec *last = tracer->last;
    const uint64_t ticks = (uint64_t)largest_lane(larger(last[chain[0]], last[chain[1]])),
                   fewest = (uint64_t)-largest_lane(larger(-last[chain[0]], -last[chain[1]])),
                   unseen = MAX(fewest, TRACE_WINDOW) - TRACE_WINDOW;
    vec first[2];
    EACH (i, 2)
        first[i] = larger(last[chain[i]] - TRACE_WINDOW, only(tracer->fresh[chain[i]], splat(1)));
    const floats firsts = to_floats(first[0], first[1]), lasts = floats_of_pair(last, p);
    floats stripe = to_floats(tracer->d[chain[0]].stripe, tracer->d[chain[1]].stripe),
           trap = to_floats(tracer->d[chain[0]].trap, tracer->d[chain[1]].trap);
    struct recording points;
    for (uint64_t tick = 0, count; tick < ticks; tick += count) {
        if (!tick || tick == tracer->next_stop)
            make_stop(tracer, chain[0], chain[1] + 1, tick);
        EACH (i, 2)
            rebase_cancelled(tracer, chain[i], tick);
        count = record_pair(tracer, p, MIN(MIN(ticks, tracer->next_stop) - tick, MOST_RECORDED),
                            &points);

        uint64_t n = MAX(tick, unseen) - tick;
        for (floats now = splat_floats((float)(int64_t)(tick + n)); n < count; n++, now += 1) {
            const words traced = (firsts <= now) & (now < lasts);
            const floats x = points.x[n], y = points.y[n];
            if (scene->wants[CHANNEL_STRIPE])
                stripe = pick_floats(traced, next_stripe(stripe, y / radius_floats(x, y)), stripe);
            if (scene->wants[CHANNEL_TRAP])
                trap = pick_floats(traced, next_trap(trap, x, y), trap);
        }
    }
    EACH (i, 2)
        tracer->d[chain[i]].stripe = half_of(stripe, i),
        tracer->d[chain[i]].trap = half_of(trap, i);
}

/* Sets the trace of the group of ends from this slot on. */
OUTLINE void trace_from_checkpoints(const struct block *block, size_t slot, struct ends *ends)
{
    struct tracer tracer;
    start_tracer(&tracer, block, slot);
    if (block->scene->quadratic && block->scene->threshold <= FLT_MAX / 2)
        for (size_t p = 0; p < PAIRS; p++)
            trace_pair(&tracer, p);
    else
        trace_any_formula(&tracer);
    EACH_CHAIN (k)
        ends->z[k].stripe = tracer.d[k].stripe, ends->z[k].trap = tracer.d[k].trap;
}
