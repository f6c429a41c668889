#include "cmd/mbfind/dive.h"

#include "common/alloc.h"
#include "common/limits.h"

enum { EFFORT = 4000000, CHEAP_PERIOD = 500 };

/* Within a copy's own frame the next has several times the period, and soon none could be drawn.
 * Further out, at these powers of its span, the period grows less for the depth gained. */
static const double depths[] = {1, 0.85, 0.75, 0.65};

/* The largest that reaches the goal, or else the lowest period; NULL if none is much smaller. */
static const struct nucleus *choose(const struct nuclei *found, const struct view *frame,
                                    uint32_t longest, double goal)
{
    const double depth = precise_log10(frame->span);
    const struct nucleus *best = NULL;
    for (const struct nucleus *next = found->nucleus; next < found->nucleus + found->count;
         next++) {
        const double span = frame_span_log(next, frame);
        if (next->period > longest)
            continue;
        if (span < goal)
            return next;
        if (span < MIN(depth - 1, depth * 1.1) && (!best || next->period < best->period))
            best = next;
    }
    return best;
}

static bool look(struct view *frame, uint32_t *period, double span, uint64_t longest, double goal)
{
    struct view around = view_copy(frame), next;
    replace_text(&around.span, span_from_log(span));
    around.limit = (uint32_t)MIN(longest, MAX_ITERATIONS);
    struct region region;
    region_open(&region, &around);
    const struct nuclei found = scan_for_copies(&region, EFFORT);
    const struct nucleus *chosen = choose(&found, frame, around.limit, goal);
    const bool framed = chosen && frame_copy(&next, chosen, &around);
    if (framed) {
        view_free(frame);
        *frame = next;
        *period = chosen->period;
    }
    free(found.nucleus);
    region_close(&region);
    view_free(&around);
    return framed;
}

bool dive_deeper(struct view *frame, uint32_t *period, double goal, double widest)
{
    const double depth = precise_log10(frame->span);
    for (uint64_t times = 2; times <= 32; times *= 2)
        for (size_t i = 0; i < LENGTH(depths); i++)
            if (look(frame, period, MAX(depth, MIN(depth * depths[i], widest)),
                     MAX(times * *period, CHEAP_PERIOD), goal))
                return true;
    return false;
}
