#include "common/view/between.h"

#include "common/base/alloc.h"
#include "common/math/precise.h"

#include <complex.h>
#include <math.h>
#include <string.h>

enum { SPAN_BITS = 128, SPAN_DIGITS = 12, SPARE_PLACES = 6, JULIA_PLACES = 17 };

static double evenly(double from, double to, double share)
{
    return from + (to - from) * share;
}

/* Sets *text to from + (to - from) * share, to `places` places after the point. */
static void move_evenly(char **text, const char *from, const char *to, const mpfr_t share,
                        long places)
{
    if (!strcmp(from, to))
        return;
    mpfr_t start, way;
    precise_init(start, from, precise_bits(places));
    precise_init(way, to, precise_bits(places));
    mpfr_sub(way, way, start, MPFR_RNDN);
    mpfr_fma(way, way, share, start, MPFR_RNDN);
    replace_text(text, precise_text_places(way, places));
    mpfr_clears(start, way, NULL);
}

/* The centre of the narrower end is the target. Its distance from the centre is `share` of what
 * it is at the wider end, and turns with the view, so that it stays put on the screen. */
static void place_centre(struct view *view, const struct view *narrow, const struct view *wide,
                         const mpfr_t share, double degrees, long places)
{
    const double cosine = cos(degrees * M_PI / 180), sine = sin(degrees * M_PI / 180);
    mpfr_t x, y, across, up, part;
    precise_init(x, narrow->x, precise_bits(places));
    precise_init(y, narrow->y, precise_bits(places));
    precise_init(across, wide->x, precise_bits(places));
    precise_init(up, wide->y, precise_bits(places));
    mpfr_init2(part, SPAN_BITS);
    mpfr_sub(across, across, x, MPFR_RNDN);
    mpfr_sub(up, up, y, MPFR_RNDN);

    mpfr_mul_d(part, share, cosine, MPFR_RNDN);
    mpfr_fma(x, across, part, x, MPFR_RNDN);
    mpfr_fma(y, up, part, y, MPFR_RNDN);
    mpfr_mul_d(part, share, sine, MPFR_RNDN);
    mpfr_fma(y, across, part, y, MPFR_RNDN);
    mpfr_neg(part, part, MPFR_RNDN);
    mpfr_fma(x, up, part, x, MPFR_RNDN);

    replace_text(&view->x, precise_text_places(x, places));
    replace_text(&view->y, precise_text_places(y, places));
    mpfr_clears(x, y, across, up, part, NULL);
}

/* Returns the places after the point that tell this view's samples apart, and some more. */
static long zoom(struct view *view, const struct view *first, const struct view *last,
                 const mpfr_t share)
{
    MPFR_DECL_INIT(from, SPAN_BITS);
    MPFR_DECL_INIT(to, SPAN_BITS);
    MPFR_DECL_INIT(span, SPAN_BITS);
    mpfr_set_str(from, first->span, 10, MPFR_RNDN);
    mpfr_set_str(to, last->span, 10, MPFR_RNDN);
    mpfr_div(span, to, from, MPFR_RNDN);
    mpfr_pow(span, span, share, MPFR_RNDN);
    mpfr_mul(span, span, from, MPFR_RNDN);
    if (!mpfr_equal_p(from, to))
        replace_text(&view->span, precise_text(span, SPAN_DIGITS));
    const double pitch = precise_log10(view->span) - log10((double)view->width * view->samples);
    const long places = (long)ceil(-pitch) + SPARE_PLACES;

    if (mpfr_equal_p(from, to)) {
        move_evenly(&view->x, first->x, last->x, share, places);
        move_evenly(&view->y, first->y, last->y, share, places);
    } else if (strcmp(first->x, last->x) != 0 || strcmp(first->y, last->y) != 0) {
        const bool inwards = mpfr_less_p(to, from);
        const struct view *wide = inwards ? first : last;
        mpfr_sub(span, span, inwards ? to : from, MPFR_RNDN);
        mpfr_sub(to, to, from, MPFR_RNDN);
        mpfr_div(span, span, to, MPFR_RNDN);
        mpfr_abs(span, span, MPFR_RNDN);
        place_centre(view, inwards ? last : first, wide, span, view->rotate - wide->rotate, places);
    }
    return places;
}

/* The logarithm of a stretch, as a point whose angle is twice its direction. These can be mixed. */
static double complex stretch_logarithm(const struct view *view)
{
    return log(view->stretch) * cexp(view->stretch_angle * M_PI / 90 * I);
}

static void stretch_evenly(struct view *view, const struct view *first, const struct view *last,
                           double share)
{
    const double complex from = stretch_logarithm(first), to = stretch_logarithm(last);
    if (from == to)
        return;
    const double complex mixed = from + (to - from) * share;
    view->stretch = fmin(round(exp(cabs(mixed)) * 1e9) / 1e9, MAX_STRETCH);
    view->stretch_angle = round(carg(mixed) * 90 / M_PI * 1e9) / 1e9;
}

double view_octaves(const struct view *from, const struct view *to)
{
    MPFR_DECL_INIT(ratio, SPAN_BITS);
    MPFR_DECL_INIT(span, SPAN_BITS);
    mpfr_set_str(ratio, from->span, 10, MPFR_RNDN);
    mpfr_set_str(span, to->span, 10, MPFR_RNDN);
    mpfr_div(ratio, ratio, span, MPFR_RNDN);
    mpfr_log2(ratio, ratio, MPFR_RNDN);
    return mpfr_get_d(ratio, MPFR_RNDN);
}

static double way_in_spans(const struct view *view, const char *from, const char *to)
{
    MPFR_DECL_INIT(way, SPAN_BITS);
    MPFR_DECL_INIT(span, SPAN_BITS);
    precise_difference(way, from, to);
    mpfr_set_str(span, view->span, 10, MPFR_RNDN);
    mpfr_div(way, way, span, MPFR_RNDN);
    return CLAMP(mpfr_get_d(way, MPFR_RNDN), -1e100, 1e100);
}

struct screen_point view_locate(const struct view *view, const struct view *other)
{
    const double re = way_in_spans(view, view->x, other->x);
    const double im = way_in_spans(view, view->y, other->y);
    const struct axes axes = view_axes(view);
    const double scale = view->axis_down ? -(double)view->width : view->width;
    return (struct screen_point){.right = (re * axes.up_im - im * axes.up_re) * scale,
                                 .down = (re * axes.right_im - im * axes.right_re) * scale};
}

double view_spans_apart(const struct view *a, const struct view *b)
{
    const struct screen_point way = view_octaves(a, b) >= 0 ? view_locate(a, b) : view_locate(b, a);
    return hypot(way.right, way.down) / a->width;
}

struct view view_between(const struct view *first, const struct view *last, double step,
                         double steps)
{
    if (step <= 0 || step >= steps)
        return view_copy(step <= 0 ? first : last);
    MPFR_DECL_INIT(exact_share, SPAN_BITS);
    mpfr_set_d(exact_share, step, MPFR_RNDN);
    mpfr_div_d(exact_share, exact_share, steps, MPFR_RNDN);
    const double share = step / steps;

    struct view view = view_copy(first);
    view.limit =
        last->limit ? (uint64_t)round(evenly((double)first->limit, (double)last->limit, share)) : 0;
    if (first->rotate != last->rotate)
        view.rotate = round(evenly(first->rotate, last->rotate, share) * 1e9) / 1e9;
    if (first->threshold != last->threshold)
        view.threshold = pow(evenly(view_bailout(first), view_bailout(last), share), 2);
    view.exp_map = evenly(first->exp_map, last->exp_map, share);
    stretch_evenly(&view, first, last, share);

    const long places = MAX(zoom(&view, first, last, exact_share), JULIA_PLACES);
    if (view.julia_re) {
        move_evenly(&view.julia_re, first->julia_re, last->julia_re, exact_share, places);
        move_evenly(&view.julia_im, first->julia_im, last->julia_im, exact_share, places);
    }
    return view;
}
