#include "common/pipeline/color_options.h"

#include "common/base/buffer.h"
#include "common/color/looks.h"
#include "common/color/palettes.h"
#include "common/text/nearest.h"

#include <math.h>
#include <strings.h>

#define AT(member) .offset = offsetof(struct color_settings, member)
#define STRENGTH(member) option_real, AT(member), .min = 0, .max = 1
#define WIDTH(member) option_real, AT(member), .min = 1e-3, .max = 1000

const struct color_settings color_defaults = {
    .interpolation = INTERPOLATE_USUAL,
    .density = 1,
    .hue = NAN,
    .light = NAN,
    .inside.alpha = NAN,
    .glow_width = 10,
    .ground.alpha = 1,
    .filament_width = 0.5,
    .filament_color.alpha = 1,
    .inside_strength = 1,
};

static bool says_list(const char *value)
{
    return value && !strcasecmp(value, "list");
}

const char *color_listing(const struct color_settings *settings)
{
    return settings->list                ? "--list"
           : says_list(settings->method) ? "-m"
           : says_list(settings->look)   ? "--look"
                                         : NULL;
}

static bool no_such_look(const char *name, struct fault *fault)
{
    if (named_palette_find(name))
        return FAIL(fault, "'%s' is a palette, not a look; use -p %s", name, name);
    struct buffer names = {0};
    for (const struct look *look = looks; look->name; look++)
        buffer_format(&names, "%s%s", names.length ? ", " : "", look->name);
    fault_set(fault, "no look '%.40s'%s; there are %s", name, hint_among(name, names.data).text,
              names.data);
    buffer_free(&names);
    return false;
}

/* A second look starts afresh: two looks merged would be neither. */
static bool read_look(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    struct color_settings *settings = place;
    if (settings->look) {
        const int depth = settings->depth;
        *settings = color_defaults;
        settings->depth = depth;
    }
    settings->look = text;
    const struct look *look = look_find(text);
    if (!look)
        return says_list(text) || no_such_look(text, fault);
    const struct option_group groups[] = {{.options = color_options, .target = settings}, {0}};
    for (const char *const *at = look->options; *at; at += 2)
        if (!options_set(groups, at[0], at[1], fault))
            return false;
    return true;
}

static bool read_color(const struct option *option, const char *text, void *place,
                       struct fault *fault)
{
    (void)option;
    return color_parse(text, place, fault);
}

const struct option color_options[] = {
    {"--look", "NAME|list", "a named set of the options below", read_look, .offset = 0},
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
    {"--density", "F", "F passes for the fitted range (1)", option_real, AT(density), .min = 0,
     .max = 100},
    {"--reverse", NULL, "run the palette backwards", option_flag, AT(reverse)},
    {"--hue", "DEGREES", "turn the hue; alone, use -m hue", option_real, AT(hue), .min = -1e9,
     .max = 1e9},
    {"--stripes", "S", "folds that run out from the set; S is 0 to 1 (0)", STRENGTH(stripes)},
    {"--traps", "S", "stalks, from an orbit trap (0)", STRENGTH(traps)},
    {"--ripples", "S", "waves around the set (0)", STRENGTH(ripples)},
    {"--cells", "S", "panes in lead, by binary decomposition (0)", STRENGTH(cells)},
    {"--tint", "F", "those four move a colour up to F of a pass (0)", option_real, AT(tint),
     .min = -10, .max = 10},
    {"--light", "DEGREES", "relief, lit from there; 90 is from the top", option_real, AT(light),
     .min = -1e9, .max = 1e9},
    {"--relief", "S", "diffuse light, from the channel normal (0)", STRENGTH(relief)},
    {"--shine", "S", "highlights (0)", STRENGTH(shine)},
    {"--metal", "S", "reflections (0)", STRENGTH(metal)},
    {"--glow", "S", "fade to the ground away from the set (0)", STRENGTH(glow)},
    {"--glow-width", "W", "in thousandths of the picture's width (10)", WIDTH(glow_width)},
    {"--ground", "COLOR", "what the glow fades to (black)", read_color, AT(ground)},
    {"--filaments", "S", "draw the threads of the set (0)", STRENGTH(filaments)},
    {"--filament-width", "W", "in thousandths of the picture's width (0.5)", WIDTH(filament_width)},
    {"--filament-color", "COLOR", "of filaments and contours (black)", read_color,
     AT(filament_color)},
    {"--contours", "S", "lines of equal mu (0)", STRENGTH(contours)},
    {"--inside", "COLOR", "the set: ff8800, white, transparent (black)", read_color, AT(inside)},
    {"--inside-method", "flat|period|multiplier", "colour the set by its cycles (flat)",
     option_choice, AT(inside_method)},
    {"--inside-palette", "NAME|FILE", "its colours (those of -p)", option_text, AT(inside_palette)},
    {"--inside-strength", "S", "how far they cover --inside (1)", STRENGTH(inside_strength)},
    {"--depth", "8|16", "bits a channel (8)", option_choice, AT(depth)},
    {0},
};
