#include "common/view/strips.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/math/precise.h"
#include "common/view/between.h"

#include <math.h>
#include <string.h>

/* How far apart the samples are in the corners of a frame, in pixels. A target off the middle
 * leaves one corner further away, and the strips grow only if that would be coarser than this. */
#define CORNER_PITCH 1.1
#define FAR_CORNER_PITCH 1.4

#define MOST_LIT_TURN 20.0 /* degrees an octave */

enum { SPAN_BITS = 128, SPAN_DIGITS = 15, LEAST_WIDTH = 8, WIDTH_UNIT = 16, HEIGHT_UNIT = 4 };

uint32_t mipmap_side(uint32_t side, uint32_t level)
{
    return ((side - 1) >> level) + 1;
}

uint32_t mipmap_levels(uint32_t width)
{
    uint32_t levels = 1;
    while (mipmap_side(width, levels) >= LEAST_WIDTH)
        levels++;
    return levels;
}

bool views_only_zoom(const struct view *first, const struct view *last, struct fault *fault)
{
    if (first->exp_map > 0)
        return FAIL(fault, "the frames are exponential maps already");
    if (first->julia_re && (strcmp(first->julia_re, last->julia_re) != 0 ||
                            strcmp(first->julia_im, last->julia_im) != 0))
        return FAIL(fault, "the Julia constant changes");
    if (first->threshold != last->threshold)
        return FAIL(fault, "the bailout changes");
    if (first->stretch != last->stretch ||
        (view_is_stretched(first) && first->stretch_angle != last->stretch_angle))
        return FAIL(fault, "the stretch changes");
    if (view_is_stretched(first) && first->rotate != last->rotate)
        return FAIL(fault, "a stretched view turns");
    return true;
}

/* The binary logarithm of the outer radius of an octave, in pixels of the narrow end. */
static double outer_radius(const struct strips *strips, uint32_t octave)
{
    return log2(strips->reach) + strips->octaves - octave;
}

bool strips_plan(struct strips *strips, const struct film *film, struct fault *fault)
{
    if (!views_only_zoom(&film->first, &film->last, fault))
        return false;
    const double octaves = view_octaves(&film->first, &film->last);
    *strips = (struct strips){.wide = octaves < 0 ? &film->last : &film->first,
                              .narrow = octaves < 0 ? &film->first : &film->last,
                              .inwards = octaves >= 0,
                              .octaves = fabs(octaves)};

    /* The target is furthest from the middle of the screen at the wide end. */
    const struct view *wide = strips->wide;
    const struct screen_point target = view_locate(wide, strips->narrow);
    if (octaves == 0 && (target.right != 0 || target.down != 0))
        return FAIL(fault, "the film is a pan");
    if (octaves == 0 && film->first.limit != film->last.limit)
        return FAIL(fault, "the limit changes, and the span does not");
    if (fabs(target.right) > wide->width / 2.0 || fabs(target.down) > wide->height / 2.0)
        return FAIL(fault, "the centre of the narrow end is outside the wide one");
    const double reach =
        hypot(wide->width / 2.0 + fabs(target.right), wide->height / 2.0 + fabs(target.down));

    strips->reach = (uint32_t)(reach + 1.5);
    const double pitches =
        fmax(hypot(wide->width, wide->height) / 2 / CORNER_PITCH, reach / FAR_CORNER_PITCH);
    strips->width = (uint32_t)ceil(2 * M_PI * pitches / WIDTH_UNIT) * WIDTH_UNIT;
    strips->height =
        (uint32_t)fmax(round(strips->width * M_LN2 / (2 * M_PI) / HEIGHT_UNIT), 1) * HEIGHT_UNIT;
    strips->levels = mipmap_levels(strips->width);
    strips->count = (uint32_t)ceil(outer_radius(strips, 0) - log2(LEAST_RADIUS));
    if (precise_log10(wide->span) + log10(2.0 * strips->reach / wide->width) >=
            log10(MAX_MAGNITUDE) ||
        precise_log10(strips->narrow->span) < SPAN_DIGITS + 8 - MAX_DIGITS)
        return FAIL(fault, "the spans of the strips would be past the limits");
    return strips->width <= MAX_SIDE ||
           FAIL(fault, "they would be past the limit of %u pixels a side", MAX_SIDE);
}

uint32_t strips_octave(const struct strips *strips, uint32_t number)
{
    return strips->inwards ? number - 1 : strips->count - number;
}

double strips_level_at(const struct strips *strips, double radius)
{
    return log2(TEXEL_PIXELS * strips->width / (2 * M_PI * radius));
}

/* One level finer than the narrow end shows, as its filter reaches over the strip's edge. */
uint32_t strips_first_level(const struct strips *strips, uint32_t octave)
{
    const double shown = strips_level_at(strips, 1) - outer_radius(strips, octave);
    return (uint32_t)CLAMP(shown - 1, 0, strips->levels - 1);
}

struct view strips_view(const struct strips *strips, const struct film *film, uint32_t number)
{
    const uint32_t octave = strips_octave(strips, number);
    const uint32_t level = strips_first_level(strips, octave);
    struct view view = view_copy(strips->narrow);
    view.width = mipmap_side(strips->width, level);
    view.height = mipmap_side(strips->height, level);
    view.exp_map = 1;
    view.limit = film->last.limit ? MAX(film->first.limit, film->last.limit) : 0;
    view.strip = number;
    view.film = film_text(film);

    MPFR_DECL_INIT(span, SPAN_BITS);
    mpfr_set_str(span, strips->wide->span, 10, MPFR_RNDN);
    mpfr_mul_ui(span, span, 2UL * strips->reach, MPFR_RNDN);
    mpfr_div_ui(span, span, strips->wide->width, MPFR_RNDN);
    mpfr_div_2ui(span, span, octave, MPFR_RNDN);
    replace_text(&view.span, precise_text(span, SPAN_DIGITS));
    return view;
}

double strips_shown_at(const struct strips *strips, double depth, double level)
{
    return depth - log2(strips->reach) + strips_level_at(strips, 1) - level;
}

bool strips_can_be_lit(const struct strips *strips)
{
    return fabs(strips->wide->rotate - strips->narrow->rotate) <= MOST_LIT_TURN * strips->octaves;
}

double strips_pixels(const struct strips *strips)
{
    double pixels = 0;
    for (uint32_t octave = 0; octave < strips->count; octave++) {
        const uint32_t level = strips_first_level(strips, octave);
        pixels += (double)mipmap_side(strips->width, level) * mipmap_side(strips->height, level);
    }
    return pixels;
}
