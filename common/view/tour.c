#include "common/view/tour.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/math/precise.h"
#include "common/view/between.h"
#include "common/view/file.h"
#include "common/view/line.h"

#include <math.h>

/* Stops that are further apart than this many spans of the wider one are not joined by a pan. */
#define LONGEST_PAN 1.5

enum { SPAN_BITS = 64, SPAN_DIGITS = 3 };

double tour_length(const struct tour *tour)
{
    double length = 0;
    for (size_t i = 1; i < tour->count; i++)
        length += film_length(&tour->stops[i - 1], &tour->stops[i]);
    return length;
}

/* Returns a view, to free, that has both centres well within it. */
static struct view overview(const struct view *from, const struct view *to)
{
    struct view view = view_between(from, to, 1, 2);
    replace_text(&view.x, precise_middle(from->x, to->x));
    replace_text(&view.y, precise_middle(from->y, to->y));
    view.stretch = 1;
    view.limit = from->limit && to->limit ? MAX(from->limit, to->limit) : 0;

    MPFR_DECL_INIT(span, SPAN_BITS);
    MPFR_DECL_INIT(up, SPAN_BITS);
    precise_difference(span, from->x, to->x);
    precise_difference(up, from->y, to->y);
    mpfr_hypot(span, span, up, MPFR_RNDN);
    mpfr_mul_d(span, span, 2.0 * view.width / MIN(view.width, view.height), MPFR_RNDN);
    if (mpfr_cmp_d(span, MAX_MAGNITUDE) > 0)
        mpfr_set_d(span, MAX_MAGNITUDE, MPFR_RNDN);
    replace_text(&view.span, precise_text(span, SPAN_DIGITS));
    return view;
}

static void append(struct tour *tour, struct view view)
{
    tour->stops = grow_array(tour->stops, tour->count, sizeof *tour->stops);
    tour->stops[tour->count++] = view;
}

/* Takes the view over. */
static bool add_stop(struct tour *tour, struct view view, struct fault *fault)
{
    const struct view *before = tour->count ? &tour->stops[tour->count - 1] : &view;
    view.width = before->width;
    view.height = before->height;
    view.samples = before->samples;
    view.jitter = before->jitter;
    if (!film_can_join(before, &view, fault)) {
        view_free(&view);
        return false;
    }
    if (view_spans_apart(before, &view) > LONGEST_PAN)
        append(tour, overview(before, &view));
    append(tour, view);
    return true;
}

static bool add_last_stop(struct tour *tour, const char *to, struct fault *fault)
{
    struct words words = {0};
    struct film leg;
    char *line = view_line(&tour->stops[tour->count - 1]);
    bool valid = words_split(&words, line, fault) &&
                 film_resolve(&leg, &(struct film_request){.to = to}, &words, fault);
    free(line);
    words_free(&words);
    if (valid) {
        view_free(&leg.first);
        valid = add_stop(tour, leg.last, fault) || FAIL_WITHIN(fault, "--to");
    }
    return valid;
}

bool tour_read(struct tour *tour, const char *path, const struct words *overrides, const char *to,
               struct fault *fault)
{
    *tour = (struct tour){0};
    struct text text;
    if (!text_open(&text, path, fault))
        return false;
    for (struct view view; !text.failed && view_file_next(&text, overrides, &view, fault);) {
        text.failed = !add_stop(tour, view, fault);
        if (text.failed)
            text_locate(&text, fault);
    }
    const bool valid =
        !text.failed && (!to || add_last_stop(tour, to, fault)) &&
        (tour->count > 1 || FAIL(fault, "%s holds one view, and a film needs two", text.name));
    text_close(&text);
    if (!valid)
        tour_free(tour);
    return valid;
}

void tour_free(struct tour *tour)
{
    for (size_t i = 0; i < tour->count; i++)
        view_free(&tour->stops[i]);
    free(tour->stops);
    *tour = (struct tour){0};
}
