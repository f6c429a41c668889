#include "cmd/mbimport/location.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/number.h"
#include "common/view/line.h"

#include <math.h>
#include <string.h>

enum { LENGTH_DIGITS = 20, LENGTH_BITS = 128 };

bool read_number(char **place, const char *key, const char *text, struct fault *fault)
{
    replace_text(place, number_canonical(text, fault));
    return *place || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_once(char **place, const char *key, const char *text, struct fault *fault)
{
    return *place ? FAIL(fault, "%.40s comes twice; keep each location in a file of its own", key)
                  : read_number(place, key, text, fault);
}

bool read_length(char **place, const char *key, const char *text, struct fault *fault)
{
    replace_text(place, number_positive(text, fault));
    return *place || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_real(double *place, const char *key, const char *text, struct fault *fault)
{
    return number_real(text, -1e9, 1e9, place, fault) || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_limit(struct location *location, const char *key, const char *text, struct fault *fault)
{
    return number_whole(text, 1, MAX_ITERATIONS, &location->view.limit, fault) ||
           FAIL_WITHIN(fault, "%.40s", key);
}

void set_length(char **place, const mpfr_t value)
{
    replace_text(place, precise_text(value, LENGTH_DIGITS));
}

bool read_zoom(struct location *location, double unzoomed, const char *key, const char *text,
               struct fault *fault)
{
    if (!read_length(&location->extent, key, text, fault))
        return false;
    MPFR_DECL_INIT(extent, LENGTH_BITS);
    mpfr_set_str(extent, location->extent, 10, MPFR_RNDN);
    mpfr_d_div(extent, unzoomed, extent, MPFR_RNDN);
    set_length(&location->extent, extent);
    return true;
}

bool require(double usual, const char *what, const char *key, const char *text, struct fault *fault)
{
    double value = !strcasecmp(text, "true");
    if (value == 0 && strcasecmp(text, "false") != 0 && !read_real(&value, key, text, fault))
        return false;
    return value == usual || FAIL(fault, "%.40s %.40s: we do not draw %s", key, text, what);
}

bool require_fixed(const struct fixed_value *table, size_t count, const char *key, const char *text,
                   struct fault *fault)
{
    for (size_t i = 0; i < count; i++)
        if (!strcasecmp(key, table[i].key))
            return require(table[i].usual, table[i].otherwise, key, text, fault);
    return true;
}

/* Height over width. */
static double shape_of(const struct location *location)
{
    const struct view *view = &location->view;
    if (view->width && view->height)
        return (double)view->height / view->width;
    if (view->span && location->extent)
        return exp10(precise_log10(location->extent) - precise_log10(view->span));
    return DEFAULT_SHAPE;
}

static uint32_t side(double pixels)
{
    return (uint32_t)CLAMP(round(pixels), 1, MAX_SIDE + 1);
}

static void choose_size(struct view *view, double shape, struct size asked)
{
    if (!asked.width && !asked.height)
        asked = (struct size){.width = view->width, .height = view->height};
    if (!asked.width && !asked.height)
        asked.width = side(DEFAULT_WIDTH / MAX(shape, 1));
    view->width = asked.width ? asked.width : side(asked.height / shape);
    view->height = asked.height ? asked.height : side(asked.width * shape);
}

bool location_view(const struct location *location, struct size asked, struct view *view,
                   struct fault *fault)
{
    const char *const lengths[] = {location->view.span, location->extent};
    for (size_t i = 0; i < LENGTH(lengths); i++)
        if (lengths[i] && !strcmp(lengths[i], "0"))
            return FAIL(fault, "the view is smaller than 1e-%d, the limit", MAX_DIGITS);

    struct view draft = view_copy(&location->view);
    const double shape = shape_of(location);
    choose_size(&draft, shape, asked);
    if (!draft.span || draft.height + 1 < draft.width * shape) {
        MPFR_DECL_INIT(span, LENGTH_BITS);
        mpfr_set_str(span, location->extent ? location->extent : draft.span, 10, MPFR_RNDN);
        mpfr_mul_d(span, span, location->extent ? draft.width : draft.width * shape, MPFR_RNDN);
        mpfr_div_ui(span, span, draft.height, MPFR_RNDN);
        set_length(&draft.span, span);
    }
    if (draft.threshold == 0)
        draft.threshold = DEFAULT_BAILOUT * DEFAULT_BAILOUT;

    /* Reading it back holds it to the limits of every view. */
    char *line = view_line(&draft);
    const bool valid = view_parse(view, line, NULL, fault);
    free(line);
    view_free(&draft);
    return valid;
}

void location_free(struct location *location)
{
    view_free(&location->view);
    replace_text(&location->extent, NULL);
}
