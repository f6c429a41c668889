/* A reference orbit, iterated with many bits and kept in doubles. It grows as samples need it. */
#pragma once

#include "cmd/mbcompute/orbit/bla.h"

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
    ORBIT_ENDS,    /* it escapes, or is cut short at the period of a nucleus; all are rebased */
    ORBIT_SETTLES, /* in an attracting cycle; it ends at the point of that nearest to zero */
};

/* A part may be far smaller than the rest of its number, so each has its own exponent. */
struct fold_parts {
    double mantissa[FOLD_PARTS];
    int32_t exponent[FOLD_PARTS];
};

/* Points 0 to `steps` of a segment of orbit. The last is also the first of the next segment. */
struct segment {
    struct segment *_Atomic next;
    const struct segment *previous;
    struct reference_orbit *orbit;
    uint64_t start;
    uint32_t steps;
    enum ending ending;
    /* Where the orbit is nearer zero than ever, and that may be the period of a cycle. */
    uint32_t partials[MOST_PARTIALS], partial_count;
    /* A point with an exponent is kept tiny, so that it will do for itself where that is ignored.
     */
    struct {
        double x, y;
    } z[SEGMENT_STEPS + 1];
    int32_t exponent[SEGMENT_STEPS + 1];
    int32_t slope[SEGMENT_STEPS + 1]; /* the binary exponent of dZ/dc; least unless c varies */
    /* A heap: step k is steps 2k and 2k + 1. Only those that end within `steps` are set. */
    struct bla_step bla_table[2 * SEGMENT_BLAS];
    struct fold_parts parts[]; /* of the step from each point, if the formula has absolute values */
};

struct orbit_plan {
    const char *start_re, *start_im, *c_re, *c_im;
    struct formula formula;
    uint32_t phase; /* the step of a hybrid that it starts with */
    double threshold;
    long bits;     /* after the point, that tell the samples apart with plenty to spare */
    bool c_varies; /* samples differ in c and are not folded, so bits can be dropped as they part */
    long nucleus_bits; /* if c varies, a nucleus within 2 to minus this cuts the orbit short */
    /* Returns the memory, to free(), for the segment after so many steps. */
    struct segment *(*allocate)(size_t bytes, uint64_t steps, uint32_t limit);
};

struct reference_orbit;

struct reference_orbit *reference_orbit_new(struct orbit_plan plan);

/* The segment after this one, or the first for NULL. Any thread may ask, and the numbers do not
 * depend on who asks or when. `limit` is only passed on to allocate(). */
const struct segment *reference_orbit_next(struct reference_orbit *orbit,
                                           const struct segment *before, uint32_t limit);

void reference_orbit_free(struct reference_orbit *orbit);

static inline struct wide segment_point(const struct segment *segment, uint32_t at)
{
    return wide_from(segment->z[at].x, segment->z[at].y, segment->exponent[at]);
}

static inline struct wide segment_part(const struct segment *segment, uint32_t at, int part)
{
    return wide_from(segment->parts[at].mantissa[part], 0, segment->parts[at].exponent[part]);
}
