#include "common/pipeline/color_options.h"

#include <math.h>

#define AT(member) .offset = offsetof(struct color_settings, member)

const struct color_settings color_defaults = {
    .interpolation = INTERPOLATE_USUAL, .hue = NAN, .light = NAN, .inside.alpha = NAN};

static bool read_color(const struct option *option, const char *text, void *place,
                       struct fault *fault)
{
    (void)option;
    return color_parse(text, place, fault);
}

const struct option color_options[] = {
    {"-p, --palette", "NAME|FILE", "the colours, or a list: '#000,#f80,#fff' (" DEFAULT_PALETTE ")",
     option_text, AT(palette)},
    {"-P, --palette2", "NAME|FILE", "the second of -m binary (one that contrasts)", option_text,
     AT(palette2)},
    {"--list", NULL, "list the built-in palettes", option_flag, AT(list)},
    {"-m, --method", "NAME|list", "how a sample gets its colour (smooth)", option_text, AT(method)},
    {"--interpolation", "cosine|linear|none", "from one colour of a palette to the next (cosine)",
     option_choice, AT(interpolation)},
    {"--blend", "srgb|linear|oklab", "the space that colours are mixed in (srgb)", option_choice,
     AT(blend)},
    {"--step", "N", "use just N colours of the palette", option_whole, AT(steps), .min = 1,
     .max = 1e6},
    {"--cycle", "N", "N iterations a pass (fitted to the view)", option_real, AT(cycle),
     .min = 1e-3, .max = 1e10},
    {"--offset", "F", "start F of a pass along the palette (0)", option_real, AT(offset),
     .min = -1e6, .max = 1e6},
    {"--hue", "DEGREES", "turn the hue; alone, use -m hue", option_real, AT(hue), .min = -1e9,
     .max = 1e9},
    {"--inside", "COLOR", "the set: ff8800, white, transparent (black)", read_color, AT(inside)},
    {"--light", "DEGREES", "relief, lit from there; 90 is from the top", option_real, AT(light),
     .min = -1e9, .max = 1e9},
    {"--depth", "8|16", "bits a channel (8)", option_choice, AT(depth)},
    {0},
};
