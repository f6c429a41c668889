/* The options of mbcolor, which mbrender and mbserve pass on. An entry of their table says all
 * that is known of an option: the channels to compute, the warnings and /choices follow from it. */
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

enum layer_kind {
    LAYER_NONE,
    LAYER_TEXTURE, /* it marks the method's colours, and --tint moves them along the palette */
    LAYER_LIGHT,   /* it lights them from the channel `normal` */
    LAYER_PAINT,   /* it lays colours of its own over them */
};

/* What an option works on. Where the picture has none of it, the option has no effect. */
enum color_need {
    NEEDS_NOTHING,
    NEEDS_METHOD_PALETTE, /* a method that uses a palette */
    NEEDS_ANY_PALETTE,    /* such a method, or a painted inside */
    NEEDS_FIRST_PALETTE,  /* such a method, or a painted inside with no palette of its own */
    NEEDS_SECOND_PALETTE, /* a method that uses two */
    NEEDS_FIT,            /* a method that places mu on the palette */
    NEEDS_HUES,           /* a colour that is not gray */
    NEEDS_COLORS,         /* anything but transparency outside the set */
};

/* The `role` of an entry of color_options. */
struct color_role {
    bool is_palette; /* the value may name a palette file, which mbserve refuses */

    /* For the option that is the strength of a layer, a double from 0 to 1. */
    enum layer_kind layer;
    unsigned channels; /* that the layer reads besides mu: a bit for each enum channel_kind */
    bool (*is_on)(const struct color_settings *settings); /* NULL if any strength above 0 will do */

    /* When the option has no effect. The first of these that applies gives the warning. */
    enum color_need needs;
    /* Returns the end of the sentence "NAME has no effect ...", or NULL. */
    const char *(*why_idle)(const struct color_settings *settings);
    bool yields_to_cycle;  /* it scales the fit, which --cycle replaces */
    const char *adjusts;   /* the layers of which one must be on, as in "--filaments --contours" */
    bool adjusts_textures; /* as if `adjusts` named every texture */
};

extern const struct color_settings color_defaults;
extern const struct option color_options[];

/* The role of an entry of color_options. It is all zeros if the entry gives none. */
const struct color_role *color_role(const struct option *option);

bool color_paints_inside(const struct color_settings *settings);

/* The option that asks for a list in place of a picture, such as "--look"; or NULL. */
const char *color_listing(const struct color_settings *settings);
