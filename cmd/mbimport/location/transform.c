#include "cmd/mbimport/location/transform.h"

#include "common/base/alloc.h"
#include "common/text/number.h"

#include <math.h>

enum { SPARE_DIGITS = 36 };

void set_length(char **place, const mpfr_t value)
{
    replace_text(place, precise_text(value, LENGTH_DIGITS));
}

void set_extent(char **extent, double unzoomed, const char *zoom)
{
    MPFR_DECL_INIT(value, LENGTH_BITS);
    mpfr_set_str(value, zoom, 10, MPFR_RNDN);
    mpfr_d_div(value, unzoomed, value, MPFR_RNDN);
    replace_text(extent, precise_text(value, SPARE_DIGITS));
}

void scale_length(char **length, double factor)
{
    MPFR_DECL_INIT(value, LENGTH_BITS);
    mpfr_set_str(value, *length, 10, MPFR_RNDN);
    mpfr_mul_d(value, value, factor, MPFR_RNDN);
    replace_text(length, precise_text(value, 15));
}

double tidy(double value, double size)
{
    const double error = fabs(size) * 4e-15;
    for (int digits = 1; digits < 17 && fabs(value) > error; digits++) {
        char text[32];
        snprintf(text, sizeof text, "%.*g", digits, value);
        if (fabs(strtod(text, NULL) - value) <= error)
            return strtod(text, NULL);
    }
    return fabs(value) <= error ? 0 : value;
}

double stretch_of_octaves(double octaves)
{
    const double factor = exp2(CLAMP(octaves, -1000, 1000));
    return tidy(factor, factor);
}

static double degrees(double y, double x)
{
    return tidy(atan2(y, x) * 180 / M_PI, 1e4);
}

/* The polar decomposition. A 2 x 2 matrix is the sum of a scaled rotation and a scaled reflection;
 * the first has the angle, and the second the direction of the stretch. */
void set_axes(struct view *view, struct axes axes)
{
    view->axis_down = axes.right_re * axes.up_im < axes.right_im * axes.up_re;
    const double up = view->axis_down ? -1 : 1;
    const double a = axes.right_re, b = axes.up_re * up, c = axes.right_im, d = axes.up_im * up;
    const double factor = (hypot(a + d, c - b) + hypot(a - d, c + b)) / 2;
    view->rotate = degrees(c - b, a + d);
    view->stretch = tidy(factor, factor * 100);
    view->stretch_angle = tidy(remainder(degrees(c + b, a - d) - view->rotate, 360) / 2, 1e4);
}

void widen_pixels(struct view *view, double ratio)
{
    const struct axes axes = view_axes(view);
    const double factor = sqrt(ratio);
    set_axes(view, (struct axes){.right_re = axes.right_re * factor,
                                 .right_im = axes.right_im * factor,
                                 .up_re = axes.up_re / factor,
                                 .up_im = axes.up_im / factor});
}

static void turn_centre_an_eighth(struct view *view)
{
    const long places = MAX(MAX(precise_places(view->x), precise_places(view->y)),
                            LENGTH_DIGITS - (long)precise_log10(view->span));
    mpfr_t x, y, root;
    precise_init(x, "0", precise_bits(places));
    precise_init(y, "0", precise_bits(places));
    precise_init(root, "2", precise_bits(places));
    char *minus_x = number_negated(view->x);
    precise_difference(x, view->y, view->x);
    precise_difference(y, minus_x, view->y);
    mpfr_sqrt(root, root, MPFR_RNDN);
    mpfr_div(x, x, root, MPFR_RNDN);
    mpfr_div(y, y, root, MPFR_RNDN);
    replace_text(&view->x, precise_text_places(x, places));
    replace_text(&view->y, precise_text_places(y, places));
    mpfr_clears(x, y, root, NULL);
    free(minus_x);
}

void apply_symmetry(struct view *view, struct symmetry symmetry)
{
    if (symmetry.conjugate) {
        replace_text(&view->y, number_negated(view->y));
        view->rotate = -view->rotate;
        view->stretch_angle = 0 - view->stretch_angle;
        view->axis_down = !view->axis_down;
    }
    for (int i = 0; i < symmetry.eighths / 2; i++) {
        char *x = number_negated(view->y);
        replace_text(&view->y, view->x);
        view->x = x;
    }
    if (symmetry.eighths % 2)
        turn_centre_an_eighth(view);
    view->rotate += remainder(45 * symmetry.eighths, 360);
}
