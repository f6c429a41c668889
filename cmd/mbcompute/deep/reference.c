#include "cmd/mbcompute/deep/reference.h"

#include "cmd/mbcompute/deep/series.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/math/precise.h"
#include "common/system/host.h"

#include <inttypes.h>
#include <unistd.h>

enum {
    SPARE_BITS = 64,
    BITS_UNIT = 16,
    /* With the rounding up, a nucleus counts from between 2^-8 and 2^8 samples away. */
    NUCLEUS_MARGIN = SPARE_BITS + 12,
};

/* The system would promise more than this, and then kill us with no word. */
static uint64_t memory_allowed(void)
{
    const uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    return MIN(bytes, host_memory_limit()) / 4 * 3;
}

static struct segment *allocate_segment(size_t size, uint64_t steps, uint32_t limit)
{
    enum { SEGMENTS_BETWEEN_LOOKS = 64 };
    const uint64_t count = steps / SEGMENT_STEPS + 1, bytes = count * size;
    const bool fits = count % SEGMENTS_BETWEEN_LOOKS || bytes <= memory_allowed();
    struct segment *segment = fits ? malloc(size) : NULL;
    if (!segment)
        die("the reference orbit does not fit in memory: %" PRIu64 " of up to %u iterations take "
            "%" PRIu64 " MiB; lower --iter",
            steps, limit, bytes >> 20);
    progress_report("reference orbit", 0, MIN(steps, limit), limit);
    return segment;
}

/* Rounded up, so that the frames of a zoom want the same for a while. */
static long bits_for(const struct view *view, int64_t exponent)
{
    const char *const parts[] = {view->x, view->y, view->julia_re, view->julia_im};
    double largest = 4;
    for (size_t i = 0; i < LENGTH(parts) && parts[i]; i++)
        largest = fmax(largest, fabs(strtod(parts[i], NULL)));

    /* Passing near zero raises the distance between a Julia set's samples to the power, and a
     * constant of many digits can bring them that near again. */
    long bits = MAX(-exponent, 0);
    if (view->julia_re)
        bits = formula_highest_power(&view->formula) * bits +
               4 * MAX(precise_places(view->julia_re), precise_places(view->julia_im));
    bits += 2L * ilogb(largest) + SPARE_BITS;
    return DIVIDE_UP(bits, BITS_UNIT) * BITS_UNIT;
}

static struct reference *reference_new(const struct view *view, double threshold, long bits,
                                       const char *identity)
{
    const bool julia = view->julia_re != NULL;
    struct orbit_plan plan = {.start_re = "0",
                              .start_im = "0",
                              .c_re = julia ? view->julia_re : view->x,
                              .c_im = julia ? view->julia_im : view->y,
                              .formula = view->formula,
                              .threshold = threshold,
                              .bits = bits,
                              .nucleus_bits = bits - NUCLEUS_MARGIN,
                              .c_varies = !julia && view->formula.count == 1 &&
                                          !formula_folds(&view->formula),
                              .allocate = allocate_segment};
    struct reference *reference = xmalloc(sizeof *reference);
    *reference = (struct reference){.bits = bits, .identity = xstrdup(identity), .holders = 1};
    if (formula_is_quadratic(&view->formula))
        reference->series = series_cache_new();
    for (plan.phase = 0; plan.phase < view->formula.count; plan.phase++)
        reference->critical[plan.phase] = reference_orbit_new(plan);
    plan.phase = 0;
    plan.start_re = view->x;
    plan.start_im = view->y;
    reference->centre = julia ? reference_orbit_new(plan) : reference->critical[0];
    return reference;
}

struct reference *reference_for(const struct view *view, double threshold, int64_t exponent)
{
    static struct reference *last;
    const long bits = bits_for(view, exponent);
    char *formula = formula_text(&view->formula);
    char *identity = xformat("%s %s %s %s %s %a %ld", formula, view->x, view->y,
                             view->julia_re ? view->julia_re : "",
                             view->julia_im ? view->julia_im : "", threshold, bits);
    if (!last || strcmp(last->identity, identity) != 0) {
        reference_release(last);
        last = reference_new(view, threshold, bits, identity);
    }
    free(identity);
    free(formula);
    reference_hold(last);
    return last;
}

void reference_hold(struct reference *reference)
{
    if (reference)
        reference->holders++;
}

void reference_release(struct reference *reference)
{
    if (!reference || --reference->holders)
        return;
    if (reference->centre != reference->critical[0])
        reference_orbit_free(reference->centre);
    for (size_t i = 0; i < MAX_HYBRID && reference->critical[i]; i++)
        reference_orbit_free(reference->critical[i]);
    if (reference->series)
        series_cache_free(reference->series);
    free(reference->identity);
    free(reference);
}
