/* A reference orbit is iterated with many bits and kept in doubles. Deep samples are then followed
 * as small deltas from it. It grows a segment at a time, as far as samples need it. */
#pragma once

#include "cmd/mbcompute/formula/bla.h"

#include <stdbool.h>

enum {
    SHORTEST_BLA = 16,
    SEGMENT_STEPS = 8192,
    SEGMENT_BLAS = SEGMENT_STEPS / SHORTEST_BLA,
    MOST_PARTIALS = 32,
    PLAIN_EXPONENT = -256, /* numbers larger than 2 to this are kept as plain doubles */
};

enum ending {
    ORBIT_GOES_ON,
    ORBIT_ESCAPES,
    ORBIT_SETTLES, /* in an attracting cycle; it ends at the cycle's point nearest to zero */
};

/* A step_parts in half the room. */
struct packed_parts {
    double mantissa[STEP_PARTS];
    int32_t exponent[STEP_PARTS];
};

/* Points 0 to `steps` of a segment of orbit. The last is also the first of the next segment. */
struct segment {
    struct reference_orbit *orbit;
    uint64_t start; /* the steps of the orbit before it */
    uint32_t steps;
    enum ending ending;
    /* The partials that may be the period of a cycle; see cycle.h. */
    uint32_t partials[MOST_PARTIALS], partial_count;
    /* A point too small for a double has an exponent. Its x and y are then kept tiny too, so that
     * code which ignores the exponent still sees a point that is as good as zero. */
    struct {
        double x, y;
    } z[SEGMENT_STEPS + 1];
    int32_t exponent[SEGMENT_STEPS + 1];
    int32_t slope[SEGMENT_STEPS + 1]; /* the binary exponent of dZ/dc, if c varies */
    /* A heap: step k is steps 2k and 2k + 1. Only those that end within `steps` are set. */
    struct bla_step bla_table[2 * SEGMENT_BLAS];
    struct packed_parts parts[]; /* of the step from each point, if the formula has creases */
};

struct orbit_plan {
    const char *start_re, *start_im, *c_re, *c_im;
    struct formula formula;
    uint32_t phase; /* the step of a hybrid that it starts with */
    double threshold;
    long bits;     /* after the point, that tell the samples apart with plenty to spare */
    bool c_varies; /* samples differ in c and are not folded, so bits can be dropped as they part */
    /* Returns the memory, to free(), for the segment after so many steps. */
    struct segment *(*allocate)(size_t bytes, uint64_t steps, uint64_t limit);
};

struct reference_orbit;

struct reference_orbit *reference_orbit_new(struct orbit_plan plan);

/* Returns the segment that holds the step from point `at`, and computes it if need be. The orbit
 * must not have ended before that segment. Any thread may ask, and the numbers do not depend on who
 * asks or when. `limit` is only passed on to allocate(). */
const struct segment *reference_orbit_segment(struct reference_orbit *orbit, uint64_t at,
                                              uint64_t limit);

void reference_orbit_free(struct reference_orbit *orbit);

static inline struct floatexp segment_point(const struct segment *segment, uint32_t at)
{
    return floatexp_from(segment->z[at].x, segment->z[at].y, segment->exponent[at]);
}

/* The parts of the step from a point, in *parts; or NULL if the formula has no creases. */
const struct step_parts *segment_parts(const struct segment *segment, uint32_t at,
                                       struct step_parts *parts);

/* The power of a point, before it is folded, for a formula with creases. */
void segment_raised(const struct segment *segment, uint32_t at, double *re, double *im);
