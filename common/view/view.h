/* A view: what to draw and how large. mbview(5) describes the options and the text. */
#pragma once

#include "common/cli/options.h"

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

/* The options as they were given. Zero and NULL stand for those that were not. */
struct view_request {
    struct view given;
    char *zoom;
    char *bounds[4];
    double scale;
};

/* The target of these is a zeroed view_request. Of options that say the same, the last holds. */
extern const struct option view_options[];

void view_request_free(struct view_request *request);

/* Fills in all that the request leaves open, except an automatic limit. */
bool view_resolve(struct view *view, const struct view_request *request, struct fault *fault);

/* Reads a view line, then `overrides`, if not NULL, as if they followed it. */
bool view_parse(struct view *view, const char *line, const struct words *overrides,
                struct fault *fault);

/* Returns the line, to free, that view_parse() reads back as the same view. */
char *view_line(const struct view *view);

struct view view_copy(const struct view *view);
void view_free(struct view *view);

/* The escape radius. */
double view_bailout(const struct view *view);

/* The cosine and sine of the rotation, exact at every right angle. */
void view_turn(const struct view *view, double *cosine, double *sine);
