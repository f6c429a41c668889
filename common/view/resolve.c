#include "common/view/resolve.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/math/precise.h"
#include "common/view/framing.h"

#include <math.h>
#include <string.h>

/* A span that is worked out is rounded, and the rounded text is the view from then on. */
enum { SPAN_DIGITS = 20, SPAN_BITS = 128 };

/* `shape` is the height over the width, for a side that is not given. */
static bool resolve_size(struct view *view, const struct view_request *request, double shape,
                         struct fault *fault)
{
    double width = request->given.width, height = request->given.height;
    if (width == 0)
        width = height > 0 ? fmax(round(height / shape), 1) : DEFAULT_WIDTH;
    if (height == 0)
        height = fmax(round(width * shape), 1);
    if (request->scale > 0) {
        width = fmax(round(width * request->scale), 1);
        height = fmax(round(height * request->scale), 1);
    }
    if (width > MAX_SIDE || height > MAX_SIDE)
        return FAIL(fault, "%.10g x %.10g pixels is past the limit of %u a side", width, height,
                    MAX_SIDE);
    view->width = (uint32_t)width;
    view->height = (uint32_t)height;
    return true;
}

/* Sets `extent` to the length of an interval, and *middle, unless it is given, to its middle. */
static void measure(char *const ends[2], mpfr_t extent, char **middle)
{
    precise_difference(extent, ends[0], ends[1]);
    if (!*middle)
        *middle = precise_middle(ends[0], ends[1]);
}

static bool resolve_bounds(struct view *view, const struct view_request *request,
                           struct fault *fault)
{
    MPFR_DECL_INIT(across, SPAN_BITS);
    MPFR_DECL_INIT(down, SPAN_BITS);
    MPFR_DECL_INIT(shape, SPAN_BITS);
    measure(request->bounds, across, &view->x);
    measure(request->bounds + 2, down, &view->y);
    if (mpfr_sgn(across) <= 0 || mpfr_sgn(down) <= 0)
        return FAIL(fault, "--bounds: X0 must be below X1, and Y0 below Y1");

    mpfr_div(shape, down, across, MPFR_RNDN);
    if (!resolve_size(view, request, mpfr_get_d(shape, MPFR_RNDN), fault))
        return false;
    /* Pixels are square, so a picture of another shape shows more than the bounds. */
    if (request->given.width && request->given.height) {
        mpfr_mul_d(down, down, view->width, MPFR_RNDN);
        mpfr_div_d(down, down, view->height, MPFR_RNDN);
        mpfr_max(across, across, down, MPFR_RNDN);
    }
    if (!view->span && !request->zoom)
        view->span = precise_text(across, SPAN_DIGITS);
    return true;
}

static char *span_of_zoom(const struct view *view, const char *zoom)
{
    MPFR_DECL_INIT(span, SPAN_BITS);
    mpfr_set_str(span, zoom, 10, MPFR_RNDN);
    mpfr_mul_d(span, span, MIN(view->width, view->height), MPFR_RNDN);
    mpfr_d_div(span, 2.0 * view->width, span, MPFR_RNDN);
    return precise_text(span, SPAN_DIGITS);
}

static bool resolve(struct view *view, const struct view_request *request, struct fault *fault)
{
    if (request->lists_formulas)
        return FAIL(fault, "--formula list is no view; try mbcompute --formula list");
    if (!view->film != !view->strip)
        return FAIL(fault, "--film and --strip go together, as mbseq --strips prints them");
    formula_settle(&view->formula, request->power ? request->power : LEAST_POWER);
    view->axis_down =
        request->axis ? request->axis == AXIS_DOWN : formula_is_drawn_down(&view->formula);
    if (view->stretch == 0)
        view->stretch = 1;

    if (request->bounds[0] ? !resolve_bounds(view, request, fault)
                           : !resolve_size(view, request, DEFAULT_SHAPE, fault))
        return false;
    if (request->zoom)
        view->span = span_of_zoom(view, request->zoom);
    frame_whole_set(view);
    if (!view->samples)
        view->samples = 1;
    if (view->threshold == 0)
        view->threshold = DEFAULT_BAILOUT * DEFAULT_BAILOUT;

    if (!strcmp(view->span, "0") || strtod(view->span, NULL) > MAX_MAGNITUDE)
        return FAIL(fault, "%s: the span is past the limits, 1e-%d to %g",
                    request->zoom ? "--zoom" : "--bounds", MAX_DIGITS, MAX_MAGNITUDE);
    return true;
}

bool view_resolve(struct view *view, const struct view_request *request, struct fault *fault)
{
    *view = view_copy(&request->given);
    if (resolve(view, request, fault))
        return true;
    view_free(view);
    return false;
}
