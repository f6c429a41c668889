#include "common/pipeline/color_options.h"

#include "common/base/buffer.h"
#include "common/color/looks.h"
#include "common/color/palettes.h"
#include "common/stream/field.h"
#include "common/text/nearest.h"

#include <math.h>
#include <strings.h>

#define AT(member) .offset = offsetof(struct color_settings, member)
#define STRENGTH(member) option_real, AT(member), .min = 0, .max = 1
#define WIDTH(member) option_real, AT(member), .min = 1e-3, .max = 1000
#define ROLE(...) .role = (&(const struct color_role){__VA_ARGS__})
#define READS(name) (1u << CHANNEL_##name)
#define TEXTURE .layer = LAYER_TEXTURE, .needs = NEEDS_COLORS
#define LIGHT \
    .layer = LAYER_LIGHT, .needs = NEEDS_COLORS, .channels = READS(DISTANCE) | READS(NORMAL)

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

bool color_paints_inside(const struct color_settings *settings)
{
    return settings->inside_method != INSIDE_FLAT && settings->inside_strength > 0;
}

static const char *if_unmixed(const struct color_settings *settings)
{
    return settings->interpolation == INTERPOLATE_NONE ? "with --interpolation none" : NULL;
}

static const char *if_one_color(const struct color_settings *settings)
{
    return settings->steps == 1 ? "with --step 1" : NULL;
}

static const char *if_all_metal(const struct color_settings *settings)
{
    return settings->metal == 1 && settings->relief > 0 ? "with --metal 1" : NULL;
}

static const char *if_inside_flat(const struct color_settings *settings)
{
    return settings->inside_method == INSIDE_FLAT ? "without --inside-method period or multiplier"
                                                  : NULL;
}

static const char *if_inside_hidden(const struct color_settings *settings)
{
    return settings->inside_method != INSIDE_FLAT && settings->inside_strength == 0
               ? "with --inside-strength 0"
               : NULL;
}

static const char *if_inside_unpainted(const struct color_settings *settings)
{
    return settings->inside_method == INSIDE_FLAT ? if_inside_flat(settings)
                                                  : if_inside_hidden(settings);
}

const struct option color_options[] = {
    {"--look", "NAME|list", "a named set of the options below", read_look, .offset = 0,
     .served = true},
    {"-p, --palette", "NAME|FILE", "the colours, or a list: '#000,#f80,#fff' (" DEFAULT_PALETTE ")",
     option_text, AT(palette), .served = true,
     ROLE(.is_palette = true, .needs = NEEDS_FIRST_PALETTE)},
    {"-P, --palette2", "NAME|FILE", "the second of -m binary (one that contrasts)", option_text,
     AT(palette2), .served = true, ROLE(.is_palette = true, .needs = NEEDS_SECOND_PALETTE)},
    {"--list", NULL, "list the built-in palettes", option_flag, AT(list)},
    {"-m, --method", "NAME|list", "how a sample gets its colour (smooth)", option_text, AT(method),
     .served = true},
    {"--interpolation", "cosine|linear|none", "from one colour of a palette to the next (cosine)",
     option_choice, AT(interpolation), .served = true, ROLE(.needs = NEEDS_ANY_PALETTE)},
    {"--blend", "srgb|linear|oklab", "the space that colours are mixed in (srgb)", option_choice,
     AT(blend), .served = true, ROLE(.needs = NEEDS_ANY_PALETTE, .why_idle = if_unmixed)},
    {"--step", "N", "use just N colours of the palette", option_whole, AT(steps), .min = 1,
     .max = 1e6, .served = true, ROLE(.needs = NEEDS_METHOD_PALETTE)},
    {"--cycle", "N", "N iterations a pass (fitted to the view)", option_real, AT(cycle),
     .min = 1e-3, .max = 1e10, .served = true, ROLE(.needs = NEEDS_FIT, .why_idle = if_one_color)},
    {"--offset", "F", "start F of a pass along the palette (0)", option_real, AT(offset),
     .min = -1e6, .max = 1e6, .served = true,
     ROLE(.needs = NEEDS_METHOD_PALETTE, .why_idle = if_one_color)},
    {"--density", "F", "F passes for the fitted range (1)", option_real, AT(density), .min = 0,
     .max = 100, .served = true,
     ROLE(.needs = NEEDS_METHOD_PALETTE, .yields_to_cycle = true, .why_idle = if_one_color)},
    {"--reverse", NULL, "run the palette backwards", option_flag, AT(reverse), .served = true,
     ROLE(.needs = NEEDS_METHOD_PALETTE)},
    {"--hue", "DEGREES", "turn the hue; alone, use -m hue", option_real, AT(hue), .min = -1e9,
     .max = 1e9, .served = true, ROLE(.needs = NEEDS_HUES)},
    {"--stripes", "S", "folds that run out from the set; S is 0 to 1 (0)", STRENGTH(stripes),
     .served = true, ROLE(TEXTURE, .channels = READS(DISTANCE) | READS(STRIPE))},
    {"--traps", "S", "stalks, from an orbit trap (0)", STRENGTH(traps), .served = true,
     ROLE(TEXTURE, .channels = READS(DISTANCE) | READS(TRAP))},
    {"--ripples", "S", "waves around the set (0)", STRENGTH(ripples), .served = true,
     ROLE(TEXTURE, .channels = READS(DISTANCE))},
    {"--cells", "S", "panes in lead, by binary decomposition (0)", STRENGTH(cells), .served = true,
     ROLE(TEXTURE, .channels = READS(DISTANCE) | READS(ANGLE))},
    {"--tint", "F", "those four move a colour up to F of a pass (0)", option_real, AT(tint),
     .min = -10, .max = 10, .served = true,
     ROLE(.needs = NEEDS_METHOD_PALETTE, .why_idle = if_one_color, .adjusts_textures = true)},
    {"--light", "DEGREES", "relief, lit from there; 90 is from the top", option_real, AT(light),
     .min = -1e9, .max = 1e9, .served = true, ROLE(.needs = NEEDS_COLORS)},
    {"--relief", "S", "diffuse light, from the channel normal (0)", STRENGTH(relief),
     .served = true, ROLE(LIGHT, .why_idle = if_all_metal)},
    {"--shine", "S", "highlights (0)", STRENGTH(shine), .served = true, ROLE(LIGHT)},
    {"--metal", "S", "reflections (0)", STRENGTH(metal), .served = true, ROLE(LIGHT)},
    {"--glow", "S", "fade to the ground away from the set (0)", STRENGTH(glow), .served = true,
     ROLE(.layer = LAYER_PAINT, .channels = READS(DISTANCE))},
    {"--glow-width", "W", "in thousandths of the picture's width (10)", WIDTH(glow_width),
     .served = true, ROLE(.adjusts = "--glow")},
    {"--ground", "COLOR", "what the glow fades to (black)", read_color, AT(ground), .served = true,
     ROLE(.adjusts = "--glow")},
    {"--filaments", "S", "draw the threads of the set (0)", STRENGTH(filaments), .served = true,
     ROLE(.layer = LAYER_PAINT, .channels = READS(DISTANCE))},
    {"--filament-width", "W", "in thousandths of the picture's width (0.5)", WIDTH(filament_width),
     .served = true, ROLE(.adjusts = "--filaments")},
    {"--filament-color", "COLOR", "of filaments and contours (black)", read_color,
     AT(filament_color), .served = true, ROLE(.adjusts = "--filaments --contours")},
    {"--contours", "S", "lines of equal mu (0)", STRENGTH(contours), .served = true,
     ROLE(.layer = LAYER_PAINT, .channels = READS(DISTANCE))},
    {"--inside", "COLOR", "the set: ff8800, white, transparent (black)", read_color, AT(inside),
     .served = true},
    {"--inside-method", "flat|period|multiplier", "colour the set by its cycles (flat)",
     option_choice, AT(inside_method), .served = true, ROLE(.why_idle = if_inside_hidden)},
    {"--inside-palette", "NAME|FILE", "its colours (those of -p)", option_text, AT(inside_palette),
     .served = true, ROLE(.is_palette = true, .why_idle = if_inside_unpainted)},
    {"--inside-strength", "S", "how far they cover --inside (1)", STRENGTH(inside_strength),
     .served = true,
     ROLE(.layer = LAYER_PAINT, .channels = READS(PERIOD) | READS(MULTIPLIER),
          .why_idle = if_inside_flat, .is_on = color_paints_inside)},
    {"--depth", "8|16", "bits a channel (8)", option_choice, AT(depth), .served = true},
    {0},
};

const struct color_role *color_role(const struct option *option)
{
    static const struct color_role none;
    return option->role ? option->role : &none;
}
