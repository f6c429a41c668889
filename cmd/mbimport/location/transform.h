/* Lengths, and other programs' ways of turning, mirroring and stretching a view. */
#pragma once

#include "common/math/precise.h"
#include "common/view/view.h"

/* A symmetry of the plane: a mirror image in the real axis if asked, and then a turn. */
struct symmetry {
    bool conjugate;
    int eighths;
};

enum { LENGTH_BITS = 128, LENGTH_DIGITS = 20 };

/* Sets a side of the view to a number that was worked out. */
void set_length(char **place, const mpfr_t value);

/* Sets the extent to `unzoomed` over a zoom, with digits to spare. */
void set_extent(char **extent, double unzoomed, const char *zoom);

void scale_length(char **length, double factor);

/* The value in as few digits as sums of numbers of that size can tell apart from it. */
double tidy(double value, double size);

/* The factor whose logarithm to base 2 this is. */
double stretch_of_octaves(double octaves);

/* Sets the rotation, stretch and axis that view_axes() turns into these, which must keep areas. */
void set_axes(struct view *view, struct axes axes);

/* Makes each pixel cover that many times as much of the plane across as upwards, in equal area. */
void widen_pixels(struct view *view, double ratio);

/* Moves the view with the plane, so that it shows the same picture of the moved fractal. */
void apply_symmetry(struct view *view, struct symmetry symmetry);
