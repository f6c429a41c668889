#include "cmd/mbfind/dive.h"

#include "common/base/alloc.h"

enum { EFFORT = 4000000, HOP_EFFORT = 400000, CHEAP_PERIOD = 500 };

/* Depths are common logarithms of spans, so they are negative. */
struct descent {
    struct view *frame;
    uint32_t period;
    double depth, goal;
    uint64_t effort;
    double least_gain; /* the next copy is this many times as deep, or reaches the goal */
};

/* The lowest period that reaches the goal, or else the most depth for the growth of the period. */
static const struct nucleus *choose(const struct nuclei *found, const struct descent *descent)
{
    const struct nucleus *best = NULL;
    double best_merit = 0;
    for (size_t i = 0; i < found->count; i++) {
        const struct nucleus *next = &found->nucleus[i];
        const double depth = frame_span_log(next, descent->frame);
        const double gain = depth / MIN(descent->depth, -1);
        const double growth = MAX((double)next->period / descent->period, 1.1);
        const bool enough = gain > descent->least_gain && depth < descent->depth - 1;
        const double merit =
            depth < descent->goal ? 1e12 / next->period : enough * log(MAX(gain, 1)) / log(growth);
        if (merit > best_merit) {
            best = next;
            best_merit = merit;
        }
    }
    return best;
}

static bool look(struct descent *descent, double depth, uint64_t longest)
{
    struct view around = view_copy(descent->frame), next;
    replace_text(&around.span, span_from_log(depth));
    around.limit = longest;
    struct region region;
    region_open(&region, &around);
    const struct nuclei found = scan_for_copies(&region, descent->effort);
    const struct nucleus *chosen = choose(&found, descent);
    const bool framed = chosen && frame_copy(&next, chosen, &around);
    if (framed) {
        view_free(descent->frame);
        *descent->frame = next;
        descent->period = chosen->period;
    }
    free(found.nucleus);
    region_close(&region);
    view_free(&around);
    return framed;
}

/* Within a copy's own frame the next has several times the period, and soon none could be drawn.
 * At three quarters of its depth lie copies of twice the period and half as deep again. */
static bool double_period(struct descent *descent, double widest)
{
    static const double shares[] = {0.75, 0.7, 0.8, 0.6, 1};
    for (uint64_t quarters = 9; quarters < 200; quarters *= 2) {
        for (size_t i = 0; i < LENGTH(shares); i++) {
            /* The copies in a view are about as deep as its span squared: do not overshoot. */
            const double share =
                i ? shares[i] : CLAMP(descent->goal / descent->depth / 2, 0.55, shares[0]);
            if (look(descent, MAX(descent->depth, MIN(descent->depth * share, widest)),
                     quarters * descent->period / 4 + CHEAP_PERIOD))
                return true;
        }
        descent->least_gain = 1;
    }
    return false;
}

/* With a power p, doubling the period adds only 1/p to the depth. But at (p - 1)/p of a copy's
 * depth, z(period) spans the whole Julia set, and a fixed way further in lie smaller copies whose
 * periods are longer by a fixed amount. Such hops reach any depth. */
static bool hop(struct descent *descent, double widest)
{
    static const double shares[] = {1, 0.5, 0, 1.5, -0.5};
    const double power = formula_power(&descent->frame->formula, 0);
    const double julia = descent->depth * (power - 1) / power;
    const double further =
        CLAMP(MIN(-julia, julia - descent->goal * (power - 1) / power), 1, 20) / power;
    descent->least_gain = 1;
    descent->effort = HOP_EFFORT;
    for (uint64_t times = 2; times < 50; times *= 4, descent->effort *= 8)
        for (size_t i = 0; i < LENGTH(shares); i++)
            if (look(descent, MAX(descent->depth, MIN(julia - shares[i] * further, widest)),
                     times * descent->period + CHEAP_PERIOD))
                return true;
    return false;
}

/* Hops until it is half as deep again. */
static bool hop_on(struct descent *descent, double widest)
{
    const double enough = MAX(1.5 * descent->depth, descent->goal);
    if (!hop(descent, widest))
        return false;
    do
        descent->depth = precise_log10(descent->frame->span);
    while (descent->depth >= enough && hop(descent, widest));
    return true;
}

bool dive_deeper(struct view *frame, uint32_t *period, double goal, double widest)
{
    struct descent descent = {.frame = frame,
                              .period = *period,
                              .depth = precise_log10(frame->span),
                              .goal = goal,
                              .effort = EFFORT,
                              .least_gain = 1.3};
    const bool found = formula_is_quadratic(&frame->formula) ? double_period(&descent, widest)
                                                             : hop_on(&descent, widest);
    *period = descent.period;
    return found;
}
