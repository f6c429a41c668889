/* Colours, and the spaces that they are mixed in. */
#pragma once

#include "common/base/fault.h"

#include <stdint.h>

/* sRGB from 0 to 1. The alpha is not multiplied in. */
struct color {
    double r, g, b, alpha;
};

struct hsv {
    double hue; /* degrees, any number of turns */
    double saturation, value;
};

enum blend_space { BLEND_SRGB, BLEND_LINEAR, BLEND_OKLAB };

/* An opaque colour from 0xrrggbb. */
struct color color_from_rgb(uint32_t rgb);

/* Reads rgb, rrggbb or rrggbbaa in hexadecimal, with or without a #. */
bool color_from_hex(const char *text, struct color *color);

/* Reads those, R,G,B, and names such as teal and transparent. */
bool color_parse(const char *text, struct color *color, struct fault *fault);

struct color color_from_hsv(struct hsv hsv, double alpha);
struct hsv color_to_hsv(struct color color);

double srgb_to_linear(double value);
double linear_to_srgb(double light);

/* (1 - weight) of `from` and `weight` of `to`. */
struct color color_blend(struct color from, struct color to, double weight, enum blend_space space);

/* How different two colours look: their distance in Oklab, 1 from black to white. */
double color_difference(struct color a, struct color b);
