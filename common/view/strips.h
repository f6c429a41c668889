/*
 * The strips of a zoom: exponential maps of an octave each, about the centre of its narrow end,
 * which is called the target. From them every frame can be resampled.
 *
 * A strip's samples crowd together towards the target, so a frame takes its pixels from a mipmap:
 * level 0 at the edge of the screen, and a level of half the size for each octave further in.
 * The innermost strips are only ever seen small, and are computed at the size of a later level.
 */
#pragma once

#include "common/view/film.h"

/* A level is shown where its texels are about this wide, in pixels of the frame. */
#define TEXEL_PIXELS 0.7

/* Pixels nearer to the target than this are taken from this radius. */
#define LEAST_RADIUS 0.35

struct strips {
    const struct view *wide, *narrow; /* the ends of the film, which must outlast this */
    bool inwards;
    double octaves;         /* between the ends */
    uint32_t reach;         /* no pixel of any frame is further from the target */
    uint32_t width, height; /* of level 0 */
    uint32_t levels, count;
};

/* False, with the reason, if more than centre, span, rotation and limit differ. */
bool views_only_zoom(const struct view *first, const struct view *last, struct fault *fault);

/* False, with the reason, if the film is not a zoom that strips can show. */
bool strips_plan(struct strips *strips, const struct film *film, struct fault *fault);

/* Strips are numbered from 1 in the order of the film, and octaves from 0, inwards. */
uint32_t strips_octave(const struct strips *strips, uint32_t number);

/* The level, with a fraction, that suits a radius in pixels. */
double strips_level_at(const struct strips *strips, double radius);

/* The level that an octave is computed at. */
uint32_t strips_first_level(const struct strips *strips, uint32_t octave);

/* Returns the view, to free, of a strip of the film that was planned. */
struct view strips_view(const struct strips *strips, const struct film *film, uint32_t number);

/* How many octaves from the wide end the frame is that shows a level of a strip at its size.
 * `depth` is in octaves from the outer edge of the strips. */
double strips_shown_at(const struct strips *strips, double depth, double level);

/* True if the film turns so slowly that the levels shown together can be lit alike. */
bool strips_can_be_lit(const struct strips *strips);

/* The pixels of all the strips together. */
double strips_pixels(const struct strips *strips);

/* A side of a picture at a level of its mipmap. */
uint32_t mipmap_side(uint32_t side, uint32_t level);

/* How many levels a strip of this width has, with itself. */
uint32_t mipmap_levels(uint32_t width);
