/* A cursor is what the active lanes of a block share: their place on a reference orbit, and bounds
 * on their sizes. Their steps are planned from the cursor alone, with no look at any lane. */
#pragma once

#include "cmd/mbcompute/scene/scene.h"

#include <assert.h>

/* How far lanes are taken. The search for cycles uses the last two goals. */
enum goal {
    GOAL_ESCAPE,
    GOAL_REBASE, /* as far as each lane's next rebase */
    GOAL_LIMIT,  /* to the very step of the limit */
};

struct cursor {
    const struct scene *scene;
    enum goal goal;
    double limit;
    bool tracing; /* the lanes keep checkpoints, for stripes and traps */

    uint32_t orbit; /* its number in the scene's orbit set */
    const struct segment *segment;
    uint32_t at; /* within the segment */

    int64_t exponent;       /* a lane's delta is d * 2^exponent */
    double max_delta;       /* no |d| is larger */
    double max_count;       /* no lane had taken more steps when it started on this orbit */
    struct floatexp max_dc; /* no lane's c is further from the reference's */
};

static inline void cursor_start(struct cursor *cursor, uint32_t orbit)
{
    const struct scene *scene = cursor->scene;
    cursor->orbit = orbit;
    cursor->segment = reference_orbit_segment(scene->orbits->orbit[orbit], 0, scene->limit);
    cursor->at = 0;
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

/* True if neighbouring samples have drawn so far apart that a rebase costs nothing: rounding z to a
 * double then moves a sample by less than 2^-20 of the pitch. */
static inline bool cursor_is_resolved(const struct cursor *cursor)
{
    return cursor->scene->finest_unit + cursor->segment->slope[cursor->at] + (53 - 20) >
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
