/* A reference orbit, iterated in MPFR and kept in doubles. It grows only as samples need it. */
#pragma once

#include "cmd/mbcompute/deep/bla.h"

#include <stdbool.h>

enum {
    SHORTEST_SKIP = 16,
    STRETCH_STEPS = 8192,
    STRETCH_SKIPS = STRETCH_STEPS / SHORTEST_SKIP,
    PLAIN_EXPONENT = -256, /* numbers larger than 2 to this are kept as plain doubles */
};

enum ending {
    ORBIT_GOES_ON,
    ORBIT_ESCAPES,
    ORBIT_SETTLES, /* in an attracting cycle; it ends at the point of that nearest to zero */
};

/* Points 0 to `steps` of a stretch of orbit. The last is also the first of the next stretch. */
struct stretch {
    struct stretch *_Atomic next;
    uint64_t start;
    uint32_t steps;
    enum ending ending;
    struct {
        double x, y;
    } z[STRETCH_STEPS + 1];
    int32_t exponent[STRETCH_STEPS + 1];
    /* A heap: skip k is skips 2k and 2k + 1. Only those that end within `steps` are set. */
    struct skip skip[2 * STRETCH_SKIPS];
};

struct orbit_plan {
    const char *start_re, *start_im, *c_re, *c_im;
    double threshold;
    long bits;     /* after the point, that tell the samples apart with plenty to spare */
    bool c_varies; /* samples differ in c, so bits can be dropped as the differences grow */
    /* Returns the memory, to free(), for the stretch after so many steps. */
    struct stretch *(*allocate)(uint64_t steps, uint32_t limit);
};

struct orbit;

struct orbit *orbit_new(struct orbit_plan plan);

/* The stretch after this one, or the first for NULL. Any thread may ask, and the numbers do not
 * depend on who asks or when. `limit` is only passed on to allocate(). */
const struct stretch *orbit_next(struct orbit *orbit, const struct stretch *before, uint32_t limit);

void orbit_free(struct orbit *orbit);

static inline struct wide stretch_point(const struct stretch *stretch, uint32_t at)
{
    return wide_from(stretch->z[at].x, stretch->z[at].y, stretch->exponent[at]);
}
