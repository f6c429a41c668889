/* A segment of a reference orbit, unpacked for use: its points, and their table of BLA steps. */
#pragma once

#include "cmd/mbcompute/orbit/orbit_plan.h"

enum { SHORTEST_BLA = 16, SEGMENT_BLAS = SEGMENT_STEPS / SHORTEST_BLA };

struct segment {
    struct reference_orbit *orbit;
    unsigned holders; /* the orbit's count of them */
    const struct orbit_plan *plan;
    const struct packed_parts *parts; /* NULL if the formula has no creases */

    /* These are as in the packed segment and its waypoints. */
    uint64_t start;
    uint32_t steps;
    enum ending ending;
    struct plain_point z[SEGMENT_STEPS + 1];
    int32_t exponent[SEGMENT_STEPS + 1];

    struct floatexp slopes[SEGMENT_BLAS + 1]; /* dZ/dc where each shortest BLA step starts */
    /* A heap: step k is steps 2k and 2k + 1. Only those that end within `steps` are set. */
    struct bla_step bla_table[2 * SEGMENT_BLAS];
};

/* Sets all but the orbit and the holders. The plan and the packed segment must outlast it. */
void segment_unpack(struct segment *segment, const struct packed_segment *packed,
                    const struct orbit_plan *plan, const struct waypoint *c);

static inline struct floatexp segment_point(const struct segment *segment, uint32_t at)
{
    return floatexp_from(segment->z[at].x, segment->z[at].y, segment->exponent[at]);
}

/* dZ/dc, or zero if c does not vary. */
struct floatexp segment_slope(const struct segment *segment, uint32_t at);

/* The parts of the step from a point, in *parts; or NULL if the formula has no creases. */
const struct step_parts *segment_parts(const struct segment *segment, uint32_t at,
                                       struct step_parts *parts);

/* The power of a point, before it is folded, for a formula with creases. */
void segment_raised(const struct segment *segment, uint32_t at, double *re, double *im);
