#include "cmd/mbcolor/palette.h"

#include "common/alloc.h"

#include <math.h>

void palette_add(struct palette *palette, double position, struct color color)
{
    palette->stops = grow_array(palette->stops, palette->count, sizeof *palette->stops);
    palette->stops[palette->count++] = (struct stop){position, color};
}

void palette_spread(struct palette *palette)
{
    for (size_t i = 0; i < palette->count; i++)
        palette->stops[i].position = (double)i / (double)MAX(palette->count - 1, 1);
}

bool palette_is_cyclic(const struct palette *palette)
{
    const struct color a = palette_at(palette, 0, &color_defaults);
    const struct color b = palette_at(palette, 1, &color_defaults);
    return fabs(a.r - b.r) + fabs(a.g - b.g) + fabs(a.b - b.b) + fabs(a.alpha - b.alpha) < 1e-3;
}

struct color palette_at(const struct palette *palette, double position,
                        const struct color_settings *settings)
{
    const struct stop *from = palette->stops, *to = from + palette->count - 1;
    if (position < from->position || position >= to->position)
        return position < from->position ? from->color : to->color;
    while (to - from > 1) {
        const struct stop *middle = from + (to - from) / 2;
        *(middle->position <= position ? &from : &to) = middle;
    }

    double weight = (position - from->position) / (to->position - from->position);
    if (settings->interpolation == INTERPOLATE_NONE)
        return weight < 0.5 ? from->color : to->color;
    if (settings->interpolation == INTERPOLATE_COSINE ||
        (settings->interpolation == INTERPOLATE_USUAL && !palette->steady))
        weight = (1 - cos(M_PI * weight)) / 2;
    return color_blend(from->color, to->color, weight, (enum blend_space)settings->blend);
}

struct tint {
    uint32_t rgb;
    bool negative;
};

static struct color tinted(struct color color, struct tint tint)
{
    if (tint.negative)
        color = (struct color){1 - color.r, 1 - color.g, 1 - color.b, 1};
    return color_blend(color, color_from_rgb(tint.rgb), 0.6, BLEND_SRGB);
}

static double least_contrast(const struct palette *palette, struct tint tint)
{
    enum { PLACES = 256 };
    double least = INFINITY;
    for (int i = 0; i <= PLACES; i++) {
        const struct color color = palette_at(palette, (double)i / PLACES, &color_defaults);
        least = fmin(least, color_difference(color, tinted(color, tint)));
    }
    return least;
}

/* No one continuous rule moves every colour far: a negative, for one, leaves mid gray alone. */
void palette_contrast(struct palette *palette, const struct palette *from)
{
    static const struct tint tints[] = {{0x000000, false}, {0xffffff, false}, {0x000000, true},
                                        {0xffffff, true},  {0x1030c0, true},  {0xffb020, true}};
    const struct tint *best = tints;
    for (size_t i = 1; i < LENGTH(tints); i++)
        if (least_contrast(from, tints[i]) > least_contrast(from, *best))
            best = &tints[i];

    *palette = (struct palette){.steady = from->steady};
    for (size_t i = 0; i < from->count; i++)
        palette_add(palette, from->stops[i].position, tinted(from->stops[i].color, *best));
}

void palette_free(struct palette *palette)
{
    free(palette->stops);
    *palette = (struct palette){0};
}
