/* A cursor is what the active lanes of a block share: their place on a reference orbit, and bounds
 * on their sizes. Their steps are planned from the cursor alone, with no look at any lane. */
#pragma once

#include "cmd/mbcompute/scene/scene.h"

#include <assert.h>

/* Rebasing rounds d to the precision of Z. A lane is not rebased with the others if that would
 * leave it less than this share of its precision. */
#define LEAST_REBASED 0x1p-12

#define NEAR_ZERO 0x1p-10

/* How far lanes are taken. The search for cycles uses the last two goals. */
enum goal {
    GOAL_ESCAPE,
    GOAL_REBASE, /* as far as each lane's next rebase */
    GOAL_LIMIT,  /* to the very step of the limit */
};

struct cursor {
    const struct scene *scene;
    struct orbit_reader *reader;
    enum goal goal;
    double limit;
    int64_t tolerance; /* the binary logarithm of the share by which an approximation may err */
    bool tracing;      /* the lanes keep checkpoints, for stripes and traps */

    uint32_t orbit; /* its number in the scene's orbit set */
    const struct segment *segment;
    uint32_t at; /* within the segment */

    int64_t exponent;       /* a lane's delta is d * 2^exponent */
    double max_delta;       /* no |d| is larger */
    double max_count;       /* no lane had taken more steps when it started on this orbit */
    struct floatexp max_dc; /* no lane's c is further from the reference's */
};

/* Goes to the start of the segment that has the step from that point. */
static inline void cursor_enter(struct cursor *cursor, uint64_t step)
{
    cursor->segment = orbit_read(cursor->reader, cursor->scene->orbits->orbit[cursor->orbit], step);
    cursor->at = 0;
}

static inline void cursor_start(struct cursor *cursor, uint32_t orbit)
{
    cursor->orbit = orbit;
    cursor_enter(cursor, 0);
}

/* A point between two segments counts as the end of the first, as there may be no second. */
static inline void cursor_seek(struct cursor *cursor, uint64_t step)
{
    cursor_enter(cursor, step ? step - 1 : 0);
    cursor->at = (uint32_t)(step - cursor->segment->start);
}

/* The steps since the start of the orbit. */
static inline double cursor_steps(const struct cursor *cursor)
{
    return (double)(cursor->segment->start + cursor->at);
}

static inline bool cursor_at_end(const struct cursor *cursor)
{
    return cursor->segment->ending != ORBIT_GOES_ON && cursor->at == cursor->segment->steps;
}

static inline bool cursor_is_near_zero(const struct cursor *cursor)
{
    const struct plain_point z = cursor->segment->z[cursor->at];
    return z.x * z.x + z.y * z.y < NEAR_ZERO * NEAR_ZERO;
}

/* True if neighbouring samples have drawn so far apart that a rebase costs nothing: rounding z to a
 * double then moves a sample by less than 2^-20 of the pitch. */
static inline bool cursor_is_resolved(const struct cursor *cursor)
{
    return cursor->scene->finest_unit + segment_slope(cursor->segment, cursor->at).exponent +
               (53 - 20) >
           segment_point(cursor->segment, cursor->at).exponent;
}

/* Z in the units of d. */
static inline void cursor_point(const struct cursor *cursor, double *x, double *y)
{
    assert(cursor->at <= cursor->segment->steps);
    const double scale = power_of_2(cursor->segment->exponent[cursor->at] - cursor->exponent);
    *x = cursor->segment->z[cursor->at].x * scale;
    *y = cursor->segment->z[cursor->at].y * scale;
}
