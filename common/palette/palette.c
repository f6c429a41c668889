#include "common/palette/palette.h"

#include "common/base/alloc.h"

#include <math.h>

void palette_add(struct palette *palette, double position, struct color color)
{
    palette->stops = grow_array(palette->stops, palette->count, sizeof *palette->stops);
    palette->stops[palette->count++] = (struct stop){.position = position, .color = color};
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
        if (middle->position <= position)
            from = middle;
        else
            to = middle;
    }

    double weight = (position - from->position) / (to->position - from->position);
    if (settings->interpolation == INTERPOLATE_NONE)
        return weight < 0.5 ? from->color : to->color;
    if (settings->interpolation == INTERPOLATE_COSINE ||
        (settings->interpolation == INTERPOLATE_USUAL && !palette->steady))
        weight = (1 - cos(M_PI * weight)) / 2;
    return color_blend(from->color, to->color, weight, (enum blend_space)settings->blend);
}

/* No continuous rule moves every colour far: a negative, for one, leaves mid gray alone. */
void palette_contrast(struct palette *palette, const struct palette *from,
                      const struct color_settings *settings)
{
    enum { PIECES = 2048 };
    const struct color black = color_from_rgb(0), white = color_from_rgb(0xffffff);
    *palette = (struct palette){.steady = true};
    for (int i = 0; i < PIECES; i++) {
        const bool light =
            color_difference(palette_at(from, (i + 0.5) / PIECES, settings), black) > 0.7;
        for (int end = i; end <= i + 1; end++)
            palette_add(palette, (double)end / PIECES,
                        color_blend(palette_at(from, (double)end / PIECES, settings),
                                    light ? black : white, light ? 0.5 : 0.6, BLEND_SRGB));
    }
}

void palette_free(struct palette *palette)
{
    free(palette->stops);
    *palette = (struct palette){0};
}
