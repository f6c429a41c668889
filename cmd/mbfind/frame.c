#include "cmd/mbfind/frame.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/cli/progress.h"

enum {
    NEWTON_STEPS = 40,
    SPAN_DIGITS = 4,
    SPARE_PLACES = 18,
    SETTLED_BITS = 72, /* of the copy's size */
    SPARE_BITS = 160,
};

/* The whole set about its nucleus, with a margin. */
#define SET_WIDTH 4.6
#define SET_HEIGHT 2.8

double frame_span_log(const struct nucleus *nucleus, const struct view *view)
{
    const double sizes = MAX(SET_WIDTH, SET_HEIGHT * view->width / view->height);
    return log10(sizes * hypot(nucleus->size.x, nucleus->size.y)) +
           (double)nucleus->size.exponent * log10(2);
}

char *span_from_log(double logarithm)
{
    MPFR_DECL_INIT(span, 64);
    mpfr_set_d(span, logarithm, MPFR_RNDN);
    mpfr_exp10(span, span, MPFR_RNDN);
    return precise_text(span, SPAN_DIGITS);
}

/* Moves c by one step of Newton's method on z(period) = 0, and returns the step. */
static struct wide newton_step(struct precise_orbit *z, uint32_t period, mpfr_prec_t bits)
{
    mpfr_t dx, dy, a, b;
    mpfr_inits2(bits, dx, dy, a, b, NULL);
    mpfr_ptr zeroed[] = {z->x, z->y, dx, dy};
    for (size_t i = 0; i < LENGTH(zeroed); i++)
        mpfr_set_zero(zeroed[i], 1);
    for (uint32_t n = 0; n < period; n++) {
        mpfr_fmms(a, z->x, dx, z->y, dy, MPFR_RNDN);
        mpfr_fmma(b, z->x, dy, z->y, dx, MPFR_RNDN);
        mpfr_mul_2ui(dx, a, 1, MPFR_RNDN);
        mpfr_mul_2ui(dy, b, 1, MPFR_RNDN);
        mpfr_add_ui(dx, dx, 1, MPFR_RNDN);
        precise_orbit_step(z, (struct formula_step){.power = 2}, bits);
        if (n % 4096 == 0)
            progress_report("Newton step", 0, n, period);
    }
    mpfr_fmma(a, z->x, dx, z->y, dy, MPFR_RNDN);
    mpfr_fmms(b, z->y, dx, z->x, dy, MPFR_RNDN);
    mpfr_fmma(dx, dx, dx, dy, dy, MPFR_RNDN);
    mpfr_div(a, a, dx, MPFR_RNDN);
    mpfr_div(b, b, dx, MPFR_RNDN);
    mpfr_sub(z->cx, z->cx, a, MPFR_RNDN);
    mpfr_sub(z->cy, z->cy, b, MPFR_RNDN);
    const struct wide step =
        mpfr_number_p(a) && mpfr_number_p(b) ? precise_to_wide(a, b) : WIDE_ONE;
    mpfr_clears(dx, dy, a, b, NULL);
    return step;
}

/* The scan has placed the nucleus closely, so a long step means that it was wrong. */
static bool refine(struct precise_orbit *z, const struct nucleus *nucleus,
                   const struct view *searched, mpfr_prec_t bits)
{
    const double longest_step = precise_log10(searched->span) * log2(10) - 20;
    for (int i = 0; i < NEWTON_STEPS; i++) {
        const struct wide step = newton_step(z, nucleus->period, bits);
        if ((double)step.exponent > longest_step)
            return false;
        if (step.exponent < nucleus->size.exponent - SETTLED_BITS)
            return true;
    }
    return false;
}

static void set_coordinate(mpfr_t coordinate, const char *centre, double offset, int64_t exponent)
{
    MPFR_DECL_INIT(added, 64);
    mpfr_set_d(added, offset, MPFR_RNDN);
    mpfr_mul_2si(added, added, exponent, MPFR_RNDN);
    mpfr_set_str(coordinate, centre, 10, MPFR_RNDN);
    mpfr_add(coordinate, coordinate, added, MPFR_RNDN);
}

bool frame_copy(struct view *frame, const struct nucleus *nucleus, const struct view *searched)
{
    const double span_log = frame_span_log(nucleus, searched);
    const long places = (long)(SPARE_PLACES - span_log);
    if (places >= MAX_DIGITS)
        return false;

    const mpfr_prec_t bits = SPARE_BITS - MIN(nucleus->size.exponent, 0);
    struct precise_orbit z;
    precise_orbit_init(&z, bits);
    set_coordinate(z.cx, searched->x, nucleus->offset.x, nucleus->offset.exponent);
    set_coordinate(z.cy, searched->y, nucleus->offset.y, nucleus->offset.exponent);
    const bool settled = refine(&z, nucleus, searched, bits);
    if (settled) {
        *frame = view_copy(searched);
        replace_text(&frame->x, precise_text_places(z.cx, places));
        replace_text(&frame->y, precise_text_places(z.cy, places));
        replace_text(&frame->span, span_from_log(span_log));
        frame->rotate = round(atan2(nucleus->size.y, nucleus->size.x) * 1800 / M_PI) / 10;
        frame->limit =
            (uint32_t)MIN((uint64_t)nucleus->period * LEAST_AUTOMATIC_LIMIT, MAX_ITERATIONS);
    }
    precise_orbit_clear(&z);
    return settled;
}
