/* The options of mbcolor, which mbrender and mbserve pass on. */
#pragma once

#include "common/cli/options.h"
#include "common/color/color.h"

#define DEFAULT_PALETTE "Hippi"

enum interpolation { INTERPOLATE_COSINE, INTERPOLATE_LINEAR, INTERPOLATE_NONE, INTERPOLATE_USUAL };
enum { DEPTH_8, DEPTH_16 };
enum inside_method { INSIDE_FLAT, INSIDE_PERIOD, INSIDE_MULTIPLIER };

struct color_settings {
    const char *palette, *palette2, *method, *look; /* NULL if not given */
    bool list, reverse;
    int interpolation; /* enum interpolation */
    int blend;         /* enum blend_space */
    int depth;
    uint32_t steps; /* 0 for no steps to be seen */
    double cycle;   /* 0 to fit the palette to the survey */
    double offset, density;
    double hue, light;   /* NaN if not given */
    struct color inside; /* with an alpha of NaN if not given */

    /* The layers. Strengths are from 0, for off, to 1; widths in thousandths of the picture's. */
    double stripes, traps, ripples, cells, tint;
    double relief, shine, metal;
    double glow, glow_width;
    struct color ground;
    double contours, filaments, filament_width;
    struct color filament_color;
    int inside_method; /* enum inside_method */
    const char *inside_palette;
    double inside_strength;
};

extern const struct color_settings color_defaults;
extern const struct option color_options[];

/* The option that asks for a list in place of a picture, such as "--look"; or NULL. */
const char *color_listing(const struct color_settings *settings);
