/* The options of mbcolor, which mbrender and mbserve pass on. */
#pragma once

#include "common/cli/options.h"
#include "common/color/color.h"

#define DEFAULT_PALETTE "Hippi"

enum interpolation { INTERPOLATE_COSINE, INTERPOLATE_LINEAR, INTERPOLATE_NONE, INTERPOLATE_USUAL };
enum { DEPTH_8, DEPTH_16 };

struct color_settings {
    const char *palette, *palette2, *method; /* NULL if not given */
    bool list;
    int interpolation; /* enum interpolation */
    int blend;         /* enum blend_space */
    int depth;
    uint32_t steps; /* 0 for no steps to be seen */
    double cycle;   /* 0 to fit the palette to the survey */
    double offset;
    double hue, light;   /* NaN if not given */
    struct color inside; /* with an alpha of NaN if not given */
};

extern const struct color_settings color_defaults;
extern const struct option color_options[];
