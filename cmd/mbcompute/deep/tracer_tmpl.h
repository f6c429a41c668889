/* A tracer takes a group of escaped lanes from their checkpoints to their ends again. Each lane is
 * at its own place on a reference orbit. Over so few steps, d needs no exponent and no BLA. */
#pragma once

#include "cmd/mbcompute/channel/trace_tmpl.h"
#include "cmd/mbcompute/deep/block.h"

_Static_assert(2 * GROUP <= HELD_SEGMENTS, "a lane may go on to a second segment");

/* Every lane moves along an orbit at every tick. It is traced from the tick `first` up to `last`,
 * so that all lanes are at one phase of a hybrid; before and after that it only idles. */
struct tracer {
    vec first[CHAINS], last[CHAINS], place[CHAINS];
    struct orbit_point d[CHAINS];
    struct points dc[CHAINS];
    mask fresh[CHAINS]; /* at z(0), which is no part of a trace */

    const struct scene *scene;
    struct orbit_reader *reader;
    const struct segment *segment[GROUP];
    const struct plain_point *point[GROUP];
    uint64_t next_stop; /* no lane starts, or is at the end of a segment, before this tick */
};

/* The trace of the reference's last window of steps before a place. */
OUTLINE struct orbit_point trace_of_reference(const struct tracer *tracer, uint64_t place)
{
    const uint64_t now = place / MOST_ORBITS;
    const struct segment *segment = NULL;
    struct orbit_point z = {0};
    for (uint64_t n = MAX(now, TRACE_WINDOW + 1) - TRACE_WINDOW; n < now; n++) {
        if (!segment || n % SEGMENT_STEPS == 0)
            segment =
                orbit_read(tracer->reader, tracer->scene->orbits->orbit[place % MOST_ORBITS], n);
        z.x = splat(segment->z[n - segment->start].x);
        z.y = splat(segment->z[n - segment->start].y);
        z = with_trap(with_stripe(z));
    }
    return z;
}

/* Lanes with less than a window since their checkpoint start with the reference's trace. */
INLINE void start_traces(struct tracer *tracer, mask young[CHAINS])
{
    for (size_t k = 0; k < CHAINS; k++)
        while (lane_bits(young[k])) {
            const double place = tracer->place[k][__builtin_ctz(lane_bits(young[k]))];
            const struct orbit_point trace = trace_of_reference(tracer, (uint64_t)place);
            for (size_t j = k; j < CHAINS; j++) {
                const mask there = young[j] & equal(tracer->place[j], splat(place));
                tracer->d[j].stripe = pick(there, trace.stripe, tracer->d[j].stripe);
                tracer->d[j].trap = pick(there, trace.trap, tracer->d[j].trap);
                young[j] &= (mask)~there;
            }
        }
}

/* A lane that did not escape is traced at no tick. */
INLINE void start_tracer(struct tracer *tracer, const struct block *block, size_t slot)
{
    const struct scene *scene = tracer->scene = block->scene;
    const double unit = scene->julia ? 0 : power_of_2(scene->unit);
    mask young[CHAINS];
    EACH_CHAIN (k) {
        const size_t i = slot + k * LANES;
        const vec n = load(&block->end[LANE_N][i]);
        const mask far = at_most(load(&block->end[LANE_NEWER + CHECKPOINT_N][i]) + TRACE_WINDOW, n);
        vec from[CHECKPOINT_FACTS];
        for (int fact = 0; fact < CHECKPOINT_FACTS; fact++)
            from[fact] = pick(far, load(&block->end[LANE_NEWER + fact][i]),
                              load(&block->end[LANE_OLDER + fact][i]));
        tracer->place[k] = from[CHECKPOINT_PLACE];
        tracer->d[k] = (struct orbit_point){.x = from[CHECKPOINT_X], .y = from[CHECKPOINT_Y]};
        tracer->dc[k] = (struct points){.re = load(&block->offset[0][i]) * unit,
                                        .im = load(&block->offset[1][i]) * unit};
        tracer->first[k] = modulo(from[CHECKPOINT_N], formula_length(&scene->formula));
        tracer->last[k] = tracer->first[k] + (n - from[CHECKPOINT_N]);
        tracer->fresh[k] = equal(from[CHECKPOINT_N], splat(0));
        young[k] = (mask)~tracer->fresh[k] & at_most(n, from[CHECKPOINT_N] + (TRACE_WINDOW - 1));
    }
    tracer->reader = block->cursor.reader;
    start_traces(tracer, young);
}

/* A step between two segments counts as the end of the first, as there may be no second. */
INLINE void place_lane(struct tracer *tracer, size_t i, uint64_t orbit, uint64_t step)
{
    tracer->segment[i] =
        orbit_read(tracer->reader, tracer->scene->orbits->orbit[orbit], step ? step - 1 : 0);
    tracer->point[i] = &tracer->segment[i]->z[step - tracer->segment[i]->start];
}

INLINE uint64_t steps_left(const struct tracer *tracer, size_t i)
{
    return (uint64_t)(&tracer->segment[i]->z[tracer->segment[i]->steps] - tracer->point[i]);
}

/* An idle lane only goes back to the start of an orbit. */
OUTLINE void rebase_lane(struct tracer *tracer, size_t i, uint64_t tick)
{
    const size_t k = i / LANES, lane = i % LANES;
    if ((double)tick >= tracer->first[k][lane]) {
        tracer->d[k].x[lane] += tracer->point[i]->x;
        tracer->d[k].y[lane] += tracer->point[i]->y;
    }
    place_lane(tracer, i, formula_phase(&tracer->scene->formula, tick), 0);
    tracer->next_stop = MIN(tracer->next_stop, tick + steps_left(tracer, i));
}

/* Of the chains from `from` up to `to`: puts the lanes that start at this tick in their places, and
 * sees to those at the end of a segment. */
OUTLINE void make_stop(struct tracer *tracer, size_t from, size_t to, uint64_t tick)
{
    tracer->next_stop = UINT64_MAX;
    for (size_t i = from * LANES; i < to * LANES; i++) {
        const uint64_t first = (uint64_t)tracer->first[i / LANES][i % LANES],
                       place = (uint64_t)tracer->place[i / LANES][i % LANES];
        if (tick <= first)
            place_lane(tracer, i, place % MOST_ORBITS, place / MOST_ORBITS);
        const struct segment *segment = tracer->segment[i];
        const bool idle = tick < first || (double)tick >= tracer->last[i / LANES][i % LANES];
        if (!steps_left(tracer, i) && (idle || segment->ending != ORBIT_GOES_ON)) {
            rebase_lane(tracer, i, tick);
        } else if (!steps_left(tracer, i)) {
            tracer->segment[i] =
                orbit_read(tracer->reader, segment->orbit, segment->start + SEGMENT_STEPS);
            tracer->point[i] = tracer->segment[i]->z;
        }
        tracer->next_stop =
            MIN(tracer->next_stop, tick + (tick < first ? 1 : steps_left(tracer, i)));
    }
}

#define X_AT(lane) at[lane][ahead].x
#define Y_AT(lane) at[lane][ahead].y

/* The points of a chain's lanes, so many ticks ahead. */
INLINE struct points gather_points(const struct plain_point *const at[LANES], uint64_t ahead)
{
    return (struct points){{LANE_LIST(LANES, X_AT, (size_t)0)},
                           {LANE_LIST(LANES, Y_AT, (size_t)0)}};
}

/* The lanes that are so much nearer to zero than to the reference that they must be rebased. */
INLINE mask is_cancelled(vec dx, vec dy, vec x, vec y, double cancellation)
{
    return at_most(neg_mul_add(norm(dx, dy), splat(cancellation), norm(x, y)), splat(-DBL_MIN));
}

INLINE void rebase_cancelled(struct tracer *tracer, size_t k, uint64_t tick)
{
    const struct orbit_point *d = &tracer->d[k];
    const struct points point = gather_points(tracer->point + k * LANES, 0);
    const mask which =
        at_most(tracer->first[k], splat((double)(int64_t)tick)) &
        is_cancelled(d->x, d->y, d->x + point.re, d->y + point.im, tracer->scene->cancellation);
    for (unsigned bits = lane_bits(which); bits; bits &= bits - 1)
        rebase_lane(tracer, k * LANES + (size_t)__builtin_ctz(bits), tick);
}
