/* Tracing escaped lanes from their checkpoints. Each lane is at its own place on a reference orbit,
 * so the orbit's points have to be gathered. Over so few steps, d needs no exponent and no BLA. */
#pragma once

#include "cmd/mbcompute/channel/ends_tmpl.h"
#include "cmd/mbcompute/deep/block.h"
#include "cmd/mbcompute/formula/delta_tmpl.h"

struct tracer {
    const struct segment *segment[GROUP];
    uint32_t at[GROUP];
    /* A lane moves at the ticks from `first` up to `last`, so that all are at one phase of a
     * hybrid. */
    vec first[CHAINS], last[CHAINS];
    struct orbit_point d[CHAINS];
    struct points dc[CHAINS];
    mask fresh[CHAINS]; /* at z(0), which is no part of a trace */
};

/* Puts a lane at that step of an orbit. A step between two segments counts as the end of the first,
 * as there may be no second. */
INLINE void place_lane(struct tracer *tracer, size_t lane, const struct block *block, double orbit,
                       double step)
{
    const struct scene *scene = block->scene;
    tracer->segment[lane] = reference_orbit_segment(scene->orbits->orbit[(size_t)orbit],
                                                    (uint64_t)MAX(step - 1, 0), scene->limit);
    tracer->at[lane] = (uint32_t)((uint64_t)step - tracer->segment[lane]->start);
}

/* Returns the number of ticks. A lane that did not escape moves at none of them. */
INLINE uint64_t start_tracer(struct tracer *tracer, const struct block *block, size_t slot)
{
    const struct scene *scene = block->scene;
    const double unit = scene->julia ? 0 : power_of_2(scene->unit);
    vec most = splat(0);
    EACH_CHAIN (k) {
        const size_t i = slot + k * LANES;
        const vec n = load(&block->end[LANE_N][i]);
        const mask far = at_most(load(&block->end[LANE_NEWER + CHECKPOINT_N][i]) + TRACE_WINDOW, n);
        vec from[CHECKPOINT_FACTS];
        for (int fact = 0; fact < CHECKPOINT_FACTS; fact++)
            from[fact] = pick(far, load(&block->end[LANE_NEWER + fact][i]),
                              load(&block->end[LANE_OLDER + fact][i]));
        const vec orbit =
            pick(equal(n, splat(0)), splat(scene->orbits->centre), from[CHECKPOINT_ORBIT]);
        for (size_t lane = 0; lane < LANES; lane++)
            place_lane(tracer, k * LANES + lane, block, orbit[lane], from[CHECKPOINT_STEP][lane]);
        tracer->d[k] = (struct orbit_point){.x = from[CHECKPOINT_X],
                                            .y = from[CHECKPOINT_Y],
                                            .stripe = from[CHECKPOINT_STRIPE],
                                            .trap = from[CHECKPOINT_TRAP]};
        tracer->dc[k] = (struct points){.re = load(&block->offset[0][i]) * unit,
                                        .im = load(&block->offset[1][i]) * unit};
        tracer->fresh[k] = equal(from[CHECKPOINT_N], splat(0));
        tracer->first[k] = modulo(from[CHECKPOINT_N], formula_length(&scene->formula));
        tracer->last[k] = tracer->first[k] + (n - from[CHECKPOINT_N]);
        most = larger(most, tracer->last[k]);
    }
    return (uint64_t)largest_lane(most);
}

/* Fetches each lane's Z, and rebases the moving lanes that are nearer to zero than to it, or at
 * the end of their orbit. Sets z to the samples. */
INLINE void gather_and_rebase(struct tracer *tracer, const struct scene *scene, uint32_t phase,
                              const mask moves[CHAINS], struct points point[CHAINS],
                              struct orbit_point z[CHAINS])
{
    double x[GROUP], y[GROUP], ended[GROUP];
    for (size_t i = 0; i < GROUP; i++) {
        const struct segment *segment = tracer->segment[i];
        const uint32_t at = tracer->at[i];
        x[i] = segment->z[at].x, y[i] = segment->z[at].y;
        ended[i] = 0;
        if (__builtin_expect(at < segment->steps, true))
            continue;
        if (segment->ending == ORBIT_GOES_ON)
            tracer->segment[i] =
                reference_orbit_segment(segment->orbit, segment->start + at, scene->limit),
            tracer->at[i] = 0;
        else
            ended[i] = 1;
    }
    EACH_CHAIN (k) {
        struct orbit_point *d = &tracer->d[k];
        point[k] = (struct points){.re = load(x + k * LANES), .im = load(y + k * LANES)};
        z[k] = *d;
        z[k].x += point[k].re, z[k].y += point[k].im;
        const mask rebased =
            moves[k] & (equal(load(ended + k * LANES), splat(1)) |
                        (mask)~at_most(taxicab(d->x, d->y), 4 * taxicab(z[k].x, z[k].y)));
        if (!lane_bits(rebased))
            continue;
        const struct segment *start =
            reference_orbit_segment(scene->orbits->orbit[phase], 0, scene->limit);
        for (unsigned bits = lane_bits(rebased); bits; bits &= bits - 1) {
            const size_t i = k * LANES + (size_t)__builtin_ctz(bits);
            tracer->segment[i] = start, tracer->at[i] = 0;
        }
        d->x = pick(rebased, z[k].x, d->x), d->y = pick(rebased, z[k].y, d->y);
        point[k].re = pick(rebased, splat(0), point[k].re),
        point[k].im = pick(rebased, splat(0), point[k].im);
    }
}

INLINE void gather_raised(const struct tracer *tracer, struct points raised[CHAINS])
{
    double re[GROUP], im[GROUP];
    for (size_t i = 0; i < GROUP; i++)
        segment_raised(tracer->segment[i], tracer->at[i], &re[i], &im[i]);
    EACH_CHAIN (k)
        raised[k] = (struct points){.re = load(re + k * LANES), .im = load(im + k * LANES)};
}

INLINE void trace_as(struct tracer *tracer, const struct scene *scene, uint64_t ticks,
                     const bool general)
{
    for (uint64_t tick = 0; tick < ticks; tick++) {
        const uint32_t phase = general ? formula_phase(&scene->formula, tick) : 0;
        const vec now = splat((double)tick);
        mask moves[CHAINS];
        struct points point[CHAINS], raised[CHAINS] = {0};
        struct orbit_point z[CHAINS], next[CHAINS];
        EACH_CHAIN (k)
            moves[k] = at_most(tracer->first[k], now) & at_most(now + 1, tracer->last[k]);
        gather_and_rebase(tracer, scene, phase, moves, point, z);
        add_to_trace(scene, z);
        if (general && step_folds_power(&scene->formula, phase))
            gather_raised(tracer, raised);
        EACH_CHAIN (k)
            next[k] = tracer->d[k];
        delta_step_apart(&scene->formula, phase, next, point, raised, general);
        EACH_CHAIN (k) {
            struct orbit_point *d = &tracer->d[k];
            const mask traced = tick ? moves[k] : moves[k] & (mask)~tracer->fresh[k];
            d->x = pick(moves[k], next[k].x + tracer->dc[k].re, d->x);
            d->y = pick(moves[k], next[k].y + tracer->dc[k].im, d->y);
            d->stripe = pick(traced, z[k].stripe, d->stripe),
            d->trap = pick(traced, z[k].trap, d->trap);
            vec_u32 at;
            memcpy(&at, &tracer->at[k * LANES], sizeof at);
            at += to_u32(pick(moves[k], splat(1), splat(0)));
            memcpy(&tracer->at[k * LANES], &at, sizeof at);
        }
    }
}

/* Sets the trace of the group of ends from this slot on. */
OUTLINE void trace_from_checkpoints(const struct block *block, size_t slot, struct ends *ends)
{
    struct tracer tracer;
    const uint64_t ticks = start_tracer(&tracer, block, slot);
    if (block->scene->quadratic)
        trace_as(&tracer, block->scene, ticks, false);
    else
        trace_as(&tracer, block->scene, ticks, true);
    EACH_CHAIN (k)
        ends->z[k].stripe = tracer.d[k].stripe, ends->z[k].trap = tracer.d[k].trap;
}
