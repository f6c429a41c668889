/* A view: what to draw and how large. mbview(5) describes the options and the text. */
#pragma once

#include "common/formula/formula.h"

#define DEFAULT_WIDTH 1024.0
#define DEFAULT_SHAPE 0.75
#define DEFAULT_BAILOUT 256.0
#define MAX_STRETCH 1e5 /* past this, rounding along the view shows across it */
#define MAX_EXP_MAP 200
#define LEAST_AUTOMATIC_LIMIT 1000u

/* Coordinates are canonical decimal text, so no digit is ever lost. The view owns them. */
struct view {
    uint32_t width, height; /* in pixels */
    uint64_t limit;         /* 0 for automatic */
    char *x, *y, *span;
    char *julia_re, *julia_im; /* NULL for the Mandelbrot set */
    double rotate;             /* degrees */
    double threshold;          /* the square of the escape radius */
    struct formula formula;
    uint32_t samples;     /* a side of a pixel */
    double stretch;       /* along one direction; 1 for none */
    double stretch_angle; /* that direction, in degrees */
    double exp_map; /* the octaves that the rows of an exponential map cover; 0 for a flat view */
    char *film;     /* the film that this is a strip of, as film_text() gives it; or NULL */
    uint32_t strip; /* its number in that film, from 1 */
    bool axis_down; /* the picture is mirrored top to bottom */
    bool jitter;
};

/* Where a step to the right and a step up on the screen lead on the plane. */
struct axes {
    double right_re, right_im, up_re, up_im;
};

struct view view_copy(const struct view *view);
/* Frees *place, and puts a copy of the view there. */
void view_replace(struct view *place, const struct view *view);

void view_free(struct view *view);

/* The escape radius. */
double view_bailout(const struct view *view);

/* The rotation, the stretch and the way of the imaginary axis, together. They keep areas. */
struct axes view_axes(const struct view *view);

bool view_is_stretched(const struct view *view);

/* The cosine and sine of the rotation, exact at every right angle. */
void view_turn(const struct view *view, double *cosine, double *sine);
