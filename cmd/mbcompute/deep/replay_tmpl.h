/* Tracing ended lanes from their checkpoints. Each is at its own place on a reference orbit, so
 * points are gathered; over so few steps, d needs no exponent and no BLA. */
#pragma once

#include "cmd/mbcompute/deep/formula_tmpl.h"
#include "cmd/mbcompute/deep/perturbed.h"
#include "cmd/mbcompute/kernel/channels_tmpl.h"

struct replay {
    const struct segment *segment[GROUP];
    uint32_t at[GROUP];
    /* A lane moves from turn `first` up to `last`; so all are at the same step of a hybrid. */
    vec first[CHAINS], last[CHAINS];
    struct orbit_point d[CHAINS];
    struct points dc[CHAINS];
    mask fresh[CHAINS]; /* at z(0), which is no part of a trace */
};

/* Returns the number of turns. Lanes that did not escape take none. */
INLINE uint64_t start_replay(struct replay *replay, const struct perturbed *block, size_t slot)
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
        const vec_u32 at = to_u32(from[CHECKPOINT_AT]);
        memcpy(&replay->at[k * LANES], &at, sizeof at);
        for (size_t lane = 0; lane < LANES; lane++) {
            const uintptr_t address = (uintptr_t)((vec_bits)from[CHECKPOINT_SEGMENT])[lane];
            memcpy(&replay->segment[k * LANES + lane], &address, sizeof address);
            if (!address)
                replay->segment[k * LANES + lane] = block->course.segment;
        }
        replay->d[k] = (struct orbit_point){.x = from[CHECKPOINT_X],
                                            .y = from[CHECKPOINT_Y],
                                            .stripe = from[CHECKPOINT_STRIPE],
                                            .trap = from[CHECKPOINT_TRAP]};
        replay->dc[k] = (struct points){.re = load(&block->offset[0][i]) * unit,
                                        .im = load(&block->offset[1][i]) * unit};
        replay->fresh[k] = equal(from[CHECKPOINT_N], splat(0));
        replay->first[k] = modulo(from[CHECKPOINT_N], scene->formula.count);
        replay->last[k] = replay->first[k] + (n - from[CHECKPOINT_N]);
        most = larger(most, replay->last[k]);
    }
    return (uint64_t)largest_lane(most);
}

/* Fetches each lane's Z, and rebases the moving lanes that are nearer to zero than to it, or at
 * the end of their orbit. Sets z to the samples. */
INLINE void gather_and_rebase(struct replay *replay, const struct scene *scene, uint32_t phase,
                              const mask moves[CHAINS], struct points point[CHAINS],
                              struct orbit_point z[CHAINS])
{
    double x[GROUP], y[GROUP], ended[GROUP];
    for (size_t i = 0; i < GROUP; i++) {
        const struct segment *segment = replay->segment[i];
        const uint32_t at = replay->at[i];
        x[i] = segment->z[at].x, y[i] = segment->z[at].y;
        ended[i] = 0;
        if (__builtin_expect(at < segment->steps, true))
            continue;
        if (segment->ending == ORBIT_GOES_ON)
            replay->segment[i] = reference_orbit_next(segment->orbit, segment, scene->limit),
            replay->at[i] = 0;
        else
            ended[i] = 1;
    }
    EACH_CHAIN (k) {
        struct orbit_point *d = &replay->d[k];
        point[k] = (struct points){.re = load(x + k * LANES), .im = load(y + k * LANES)};
        z[k] = *d;
        z[k].x += point[k].re, z[k].y += point[k].im;
        const mask rebased =
            moves[k] & (equal(load(ended + k * LANES), splat(1)) |
                        (mask)~at_most(taxicab(d->x, d->y), 4 * taxicab(z[k].x, z[k].y)));
        if (!lane_bits(rebased))
            continue;
        const struct segment *start =
            reference_orbit_next(scene->reference->critical[phase], NULL, scene->limit);
        for (unsigned bits = lane_bits(rebased); bits; bits &= bits - 1) {
            const size_t i = k * LANES + (size_t)__builtin_ctz(bits);
            replay->segment[i] = start, replay->at[i] = 0;
        }
        d->x = pick(rebased, z[k].x, d->x), d->y = pick(rebased, z[k].y, d->y);
        point[k].re = pick(rebased, splat(0), point[k].re),
        point[k].im = pick(rebased, splat(0), point[k].im);
    }
}

INLINE void set_terms(struct reference_terms terms[CHAINS], const struct replay *replay,
                      const struct points point[CHAINS], struct formula_step step)
{
    struct orbit_point folded[CHAINS];
    EACH_CHAIN (k)
        folded[k].x = point[k].re, folded[k].y = point[k].im;
    fold(folded, step.folds & ABS_X, step.folds & ABS_Y, step.folds & NEGATE_Y, false);
    EACH_CHAIN (k)
        terms[k] = (struct reference_terms){.parts = {point[k].re, point[k].im},
                                            .z = {.re = folded[k].x, .im = folded[k].y},
                                            .s = splat(1),
                                            .gain = splat(1)};
    for (size_t i = 0; step.folds & (ABS_U | ABS_V) && i < GROUP; i++)
        for (int part = FOLD_U; part <= FOLD_V; part++)
            terms[i / LANES].parts[part][i % LANES] =
                wide_real(segment_part(replay->segment[i], replay->at[i], part), 0);
}

INLINE void replay_as(struct replay *replay, const struct scene *scene, uint64_t turns,
                      const bool general)
{
    for (uint64_t turn = 0; turn < turns; turn++) {
        const uint32_t phase = general ? (uint32_t)(turn % scene->formula.count) : 0;
        const struct formula_step step =
            general ? scene->formula.step[phase] : (struct formula_step){.power = 2};
        const vec now = splat((double)turn);
        mask moves[CHAINS];
        struct points point[CHAINS];
        struct orbit_point z[CHAINS], next[CHAINS];
        struct reference_terms terms[CHAINS];
        EACH_CHAIN (k)
            moves[k] = at_most(replay->first[k], now) & at_most(now + 1, replay->last[k]);
        gather_and_rebase(replay, scene, phase, moves, point, z);
        add_to_trace(scene, z);
        set_terms(terms, replay, point, step);
        EACH_CHAIN (k)
            next[k] = replay->d[k];
        perturb_formula(next, terms, 1, step, false);
        EACH_CHAIN (k) {
            struct orbit_point *d = &replay->d[k];
            const mask traced = turn ? moves[k] : moves[k] & (mask)~replay->fresh[k];
            d->x = pick(moves[k], next[k].x + replay->dc[k].re, d->x);
            d->y = pick(moves[k], next[k].y + replay->dc[k].im, d->y);
            d->stripe = pick(traced, z[k].stripe, d->stripe),
            d->trap = pick(traced, z[k].trap, d->trap);
            vec_u32 at;
            memcpy(&at, &replay->at[k * LANES], sizeof at);
            at += to_u32(pick(moves[k], splat(1), splat(0)));
            memcpy(&replay->at[k * LANES], &at, sizeof at);
        }
    }
}

/* Sets the trace of the group of ends from this slot on. */
OUTLINE void replay_trace(const struct perturbed *block, size_t slot, struct ends *ends)
{
    struct replay replay;
    const uint64_t turns = start_replay(&replay, block, slot);
    if (block->scene->quadratic)
        replay_as(&replay, block->scene, turns, false);
    else
        replay_as(&replay, block->scene, turns, true);
    EACH_CHAIN (k)
        ends->z[k].stripe = replay.d[k].stripe, ends->z[k].trap = replay.d[k].trap;
}
