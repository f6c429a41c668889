/*
 * A reference orbit is kept in packed segments. Most points of z^2 + c need no room at all: pairs
 * of doubles have about 106 bits, and iterating in them gives the right double for a long while.
 * A waypoint sets that iteration right wherever it would not. For other formulas, and where the
 * CPU has no FMA, every point is a waypoint.
 *
 * Packed segments hold no pointers, so that they can be written to a file as they are.
 */
#pragma once

#include "cmd/mbcompute/formula/bla.h"

#include <stdatomic.h>
#include <stdbool.h>

enum {
    SEGMENT_STEPS = 8192,
    MOST_PARTIALS = 32,
    PLAIN_EXPONENT = -256, /* numbers larger than 2 to this are kept as plain doubles */
};

enum ending {
    ORBIT_GOES_ON,
    ORBIT_ESCAPES,
    ORBIT_SETTLES, /* in an attracting cycle; it ends at the cycle's point nearest to zero */
};

struct plain_point {
    double x, y;
};

/* The point (x + x_low, y + y_low) * 2^exponent. Only a point that is too small for a double has an
 * exponent. Its x and y are then kept tiny too, so that code which ignores the exponent still sees
 * a point that is as good as zero. */
struct waypoint {
    double x, y, x_low, y_low;
    int32_t exponent;
    uint32_t at; /* its place in the segment */
};

/* A step_parts in half the room. */
struct packed_parts {
    double mantissa[STEP_PARTS];
    int32_t exponent[STEP_PARTS];
};

/* A step of z^2 + c at which the orbit is far nearer to zero than ever before. It is the period of
 * a small copy of the set. That many steps take a small z to about Z + A z^2 + B dc. */
struct small_copy {
    uint64_t period;
    struct floatexp z;
    /* Binary exponents. What that formula leaves out is a share of about 2^bend z^2. */
    int64_t a, b, bend;
};

/* Points 0 to `steps` of a stretch of orbit. The last is also the first of the next segment. */
struct packed_segment {
    uint64_t start; /* the steps of the orbit before it */
    uint32_t steps;
    enum ending ending;
    struct floatexp slope; /* dZ/dc at point 0, if c varies */
    int64_t spread;        /* the greatest binary exponent of (dZ/dc) / Z up to its end */

    /* The partials that may be the period of a cycle; see cycle.h. */
    uint16_t partials[MOST_PARTIALS];
    uint32_t partial_count;

    /* The BLA step for all of it, which is known once it has been unpacked. */
    atomic_bool has_bla;
    struct bla_step bla;

    /* The copies follow the waypoints. If the formula has creases, the parts of the step from each
     * point follow the copies. */
    uint32_t waypoint_count, copy_count, parts_count;
    struct waypoint waypoints[];
};

static inline const struct small_copy *packed_copies(const struct packed_segment *packed)
{
    return (const void *)(packed->waypoints + packed->waypoint_count);
}

static inline const struct packed_parts *packed_parts(const struct packed_segment *packed)
{
    return (const void *)(packed_copies(packed) + packed->copy_count);
}

static inline size_t packed_size(const struct packed_segment *packed)
{
    return sizeof *packed + packed->waypoint_count * sizeof(struct waypoint) +
           packed->copy_count * sizeof(struct small_copy) +
           packed->parts_count * sizeof(struct packed_parts);
}

/* Takes z that many steps of z^2 + c on, and writes each point. Needs quads_run_here(). */
void waypoint_follow(struct waypoint *z, const struct waypoint *c, uint32_t steps,
                     struct plain_point *points);
