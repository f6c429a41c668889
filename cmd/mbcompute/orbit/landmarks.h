/* What is noted of an orbit as it goes: its partials, its small copies, and any cycle. */
#pragma once

#include "cmd/mbcompute/orbit/orbit_plan.h"

/* Sizes are binary logarithms of |z|. A growth is the square of the product of the steps' slopes.
 */
struct landmarks {
    double nearest;                /* the least size so far */
    struct floatexp growth_before; /* up to the saved point */
    int64_t bend, spread;          /* as in a small copy and a packed segment */

    /* Brent's search for a cycle: z is compared with what it was at the last power of two. */
    struct {
        double x;
        uint64_t step, nearest_step;
        double nearest; /* since then */
        struct floatexp growth;
    } saved;
    uint64_t last_step; /* 0 until an attracting cycle is found */
};

enum { MOST_COPIES = 64 }; /* in one segment */

/* What the caller is to do with the exact z. */
enum cycle_advice { CYCLE_NOTHING, CYCLE_SAVE_Z, CYCLE_COMPARE_Z };

void landmarks_start(struct landmarks *marks);

/* Notes the last point of a segment that is being made, and dZ/dc there. */
void landmarks_note(struct landmarks *marks, const struct orbit_plan *plan, struct floatexp z,
                    struct floatexp slope, struct packed_segment *packed,
                    struct small_copy *copies);

/* For a point that has been noted, at the start of a turn of the formula; x is its mantissa. */
enum cycle_advice landmarks_seek_cycle(struct landmarks *marks, uint64_t step, double x);

/* For after CYCLE_COMPARE_Z, if z at that step is the saved z. */
void landmarks_close_cycle(struct landmarks *marks, uint64_t step);
