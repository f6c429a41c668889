/* A view: what to draw and how large. mbview(5) describes the options and the text. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define DEFAULT_WIDTH 1024.0
#define DEFAULT_SHAPE 0.75
#define DEFAULT_BAILOUT 256.0
#define LEAST_AUTOMATIC_LIMIT 1000u

/* Coordinates are canonical decimal text, so no digit is ever lost. The view owns them. */
struct view {
    uint32_t width, height; /* in pixels */
    uint32_t samples;       /* a side of a pixel */
    uint32_t limit;         /* 0 for automatic */
    char *x, *y, *span;
    char *julia_re, *julia_im; /* NULL for the Mandelbrot set */
    double rotate;             /* degrees */
    double threshold;          /* the square of the escape radius */
};

struct view view_copy(const struct view *view);
void view_free(struct view *view);

/* The escape radius. */
double view_bailout(const struct view *view);

/* The cosine and sine of the rotation, exact at every right angle. */
void view_turn(const struct view *view, double *cosine, double *sine);
