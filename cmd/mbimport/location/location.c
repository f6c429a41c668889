#include "cmd/mbimport/location/location.h"

#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/view/exchange.h"
#include "common/view/line.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

enum { MOST_WARNINGS = 8 };

void location_warn(struct location *location, const char *format, ...)
{
    struct fault warning;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning.text, sizeof warning.text, format, arguments);
    va_end(arguments);
    make_printable(warning.text);
    for (size_t i = 0; i < location->warnings.count; i++)
        if (!strcmp(location->warnings.word[i], warning.text))
            return;
    if (location->warnings.count < MOST_WARNINGS)
        words_add(&location->warnings, warning.text);
}

/* Height over width. */
static double shape_of(const struct location *location)
{
    const struct view *view = &location->view;
    if (view->width && view->height)
        return (double)view->height / view->width;
    if (view->exp_map > 0)
        return view->exp_map * log(2) / (2 * M_PI); /* which makes the samples square */
    if (view->span && location->extent)
        return pow(10, precise_log10(location->extent) - precise_log10(view->span));
    return DEFAULT_SHAPE;
}

static uint32_t side(double pixels)
{
    return (uint32_t)CLAMP(round(pixels), 1, MAX_SIDE + 1);
}

static void choose_size(struct view *view, double shape, struct wishes asked)
{
    if (!asked.width && !asked.height)
        asked = (struct wishes){.width = view->width, .height = view->height};
    if (!asked.width && !asked.height)
        asked.width = side(DEFAULT_WIDTH / MAX(shape, 1));
    view->width = asked.width ? asked.width : side(asked.height / shape);
    view->height = asked.height ? asked.height : side(asked.width * shape);
}

/* Either the view is stretched as the program stretches it, or the picture takes its true shape. */
static void fit_screen(struct location *location, bool as_drawn)
{
    struct view *view = &location->view;
    const double screen = view->height ? shape_of(location) : DEFAULT_SHAPE;
    view->height = 0;
    const double widening = screen / shape_of(location);
    /* Less than this is rounding in the file, and under a pixel. */
    if (!as_drawn || fabs(widening - 1) < 1e-3)
        return;
    scale_length(&view->span, 1 / sqrt(widening));
    scale_length(&location->extent, sqrt(widening));
    widen_pixels(view, widening);
}

static void choose_span(struct location *location, double shape)
{
    struct view *view = &location->view;
    if (view->span && view->height + 1 >= view->width * shape)
        return;
    MPFR_DECL_INIT(span, LENGTH_BITS);
    mpfr_set_str(span, location->extent ? location->extent : view->span, 10, MPFR_RNDN);
    if (location->extent && !location->exported) {
        set_length(&location->extent, span);
        mpfr_set_str(span, location->extent, 10, MPFR_RNDN);
    }
    mpfr_mul_d(span, span, location->extent ? view->width : view->width * shape, MPFR_RNDN);
    mpfr_div_ui(span, span, view->height, MPFR_RNDN);
    replace_text(&view->span,
                 precise_text(span, location->exported ? EXPORTED_SPAN_DIGITS : LENGTH_DIGITS));
}

/* In Kalles Fraktaler and Fraktaler 3, the outer edge of an exponential map is the circle through
 * the corners of a flat view of that many pixels. */
static void choose_diameter(struct location *location, uint32_t width, uint32_t height)
{
    MPFR_DECL_INIT(extent, LENGTH_BITS);
    MPFR_DECL_INIT(diameter, LENGTH_BITS);
    mpfr_set_str(extent, location->extent, 10, MPFR_RNDN);
    mpfr_set_d(diameter, (double)width * width + (double)height * height, MPFR_RNDN);
    mpfr_sqrt(diameter, diameter, MPFR_RNDN);
    mpfr_mul(diameter, diameter, extent, MPFR_RNDN);
    mpfr_div_ui(diameter, diameter, height, MPFR_RNDN);
    set_length(&location->view.span, diameter);
}

static bool is_too_small(const char *length)
{
    return length && !strcmp(length, "0");
}

static bool settle(struct location *location, struct wishes wishes, struct fault *fault)
{
    struct view *view = &location->view;
    if (location->fills_screen && !is_too_small(view->span) && !is_too_small(location->extent))
        fit_screen(location, wishes.as_drawn);
    if (is_too_small(view->span) || is_too_small(location->extent))
        return FAIL(fault, "the view is smaller than 1e-%d, the limit", MAX_DIGITS);
    if (view->stretch != 0 && !(view->stretch <= MAX_STRETCH && view->stretch >= 1 / MAX_STRETCH))
        return FAIL(fault, "a stretch of %.3g is past %g, the limit", view->stretch, MAX_STRETCH);

    const double shape = shape_of(location);
    const uint32_t own_width = view->width, own_height = view->height;
    choose_size(view, shape, wishes);
    /* A map of our own has its span already, and no extent. */
    if (view->exp_map == 0 || !location->extent)
        choose_span(location, shape);
    else if (own_width && own_height)
        choose_diameter(location, own_width, own_height);
    else
        choose_diameter(location, view->width, view->height);
    formula_settle(&view->formula, LEAST_POWER);
    apply_symmetry(view, location->to_ours);
    if (!wishes.as_drawn && !location->axis_stated && !location->exported)
        view->axis_down = formula_is_drawn_down(&view->formula);
    if (view->threshold == 0)
        view->threshold = DEFAULT_BAILOUT * DEFAULT_BAILOUT;
    return true;
}

bool location_view(const struct location *location, struct wishes wishes, struct view *view,
                   struct fault *fault)
{
    struct location draft = *location;
    draft.view = view_copy(&location->view);
    draft.extent = location->extent ? xstrdup(location->extent) : NULL;
    draft.warnings = draft.keys_seen = (struct words){0};

    /* Reading it back holds it to the limits of every view. */
    char *line = settle(&draft, wishes, fault) ? view_line(&draft.view) : NULL;
    const bool valid = line && view_parse(view, line, NULL, fault);
    free(line);
    location_free(&draft);
    return valid;
}

void location_free(struct location *location)
{
    view_free(&location->view);
    replace_text(&location->extent, NULL);
    words_free(&location->keys_seen);
    words_free(&location->warnings);
}
