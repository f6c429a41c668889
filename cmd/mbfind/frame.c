#include "cmd/mbfind/frame.h"

#include "cmd/mbfind/newton.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"

enum { SPAN_DIGITS = 4, SPARE_PLACES = 18 };

/* The picture's width, in sizes of the copy, that holds the whole set about its nucleus with a
 * margin. Only antennae reach as far as 2. */
static double sizes_across(const struct view *view)
{
    const double radius = set_radius(view);
    const double height = formula_is_quadratic(&view->formula) ? 2.8 : 2.3 * MIN(radius, 1.75);
    return MAX(2.3 * radius, height * view->width / view->height);
}

double frame_span_log(const struct nucleus *nucleus, const struct view *view)
{
    return log10(sizes_across(view) * nucleus->size.x) + (double)nucleus->size.exponent * log10(2);
}

char *span_from_log(double logarithm)
{
    MPFR_DECL_INIT(span, 64);
    mpfr_set_d(span, logarithm, MPFR_RNDN);
    mpfr_exp10(span, span, MPFR_RNDN);
    return precise_text(span, SPAN_DIGITS);
}

static double rounded(double value, double places)
{
    const double scale = pow(10, places);
    return round(value * scale) / scale + 0.0; /* never -0 */
}

/* The map is a rotation by arg a, after a stretch along (arg b - arg a) / 2. An error in an angle
 * shows as a shear that grows with the square of the stretch, so the digits do too. */
static void turn_and_stretch(struct view *frame, struct linear map)
{
    const double stretch = linear_stretch(map), places = 1 + round(2 * log10(stretch));
    const double turn = atan2(map.a.y, map.a.x) * 180 / M_PI;
    const double along = remainder((atan2(map.b.y, map.b.x) * 180 / M_PI - turn) / 2, 180);
    frame->rotate = rounded(turn, places);
    frame->stretch = rounded(stretch, stretch < 100 ? 2 : 0);
    frame->stretch_angle = view_is_stretched(frame) ? rounded(along, places) : 0;
}

bool frame_copy(struct view *frame, const struct nucleus *nucleus, const struct view *searched)
{
    const double span_log = frame_span_log(nucleus, searched);
    const long places = (long)(SPARE_PLACES - span_log);
    if (places >= MAX_DIGITS)
        return false;

    struct precise_orbit z;
    const bool settled = newton_refine(&z, nucleus, searched);
    if (settled) {
        *frame = view_copy(searched);
        replace_text(&frame->x, precise_text_places(z.cx, places));
        replace_text(&frame->y, precise_text_places(z.cy, places));
        replace_text(&frame->span, span_from_log(span_log));
        turn_and_stretch(frame, nucleus->map);
        frame->limit = (uint64_t)nucleus->period * LEAST_AUTOMATIC_LIMIT;
    }
    precise_orbit_clear(&z);
    return settled;
}
