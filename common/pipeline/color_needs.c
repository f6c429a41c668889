#include "common/pipeline/color_needs.h"

#include <math.h>

bool color_has_texture(const struct color_settings *settings)
{
    return settings->stripes + settings->traps + settings->ripples + settings->cells > 0;
}

bool color_paints_inside(const struct color_settings *settings)
{
    return settings->inside_method != INSIDE_FLAT && settings->inside_strength > 0;
}

bool color_lights_normals(const struct color_settings *settings)
{
    return settings->relief + settings->shine + settings->metal > 0;
}

bool color_lights_slopes(const struct color_settings *settings)
{
    return !isnan(settings->light) && !color_lights_normals(settings);
}

bool color_reads_distance(const struct color_settings *settings)
{
    return color_lights_normals(settings) || color_has_texture(settings) ||
           settings->contours + settings->glow + settings->filaments > 0;
}

bool color_is_layered(const struct color_settings *settings)
{
    return color_reads_distance(settings) || color_paints_inside(settings);
}

void color_layer_channels(const struct color_settings *settings, struct words *names)
{
    const struct {
        const char *name;
        bool read;
    } channels[] = {
        {.name = "angle", .read = settings->cells > 0},
        {.name = "distance", .read = color_reads_distance(settings)},
        {.name = "normal", .read = color_lights_normals(settings)},
        {.name = "stripe", .read = settings->stripes > 0},
        {.name = "trap", .read = settings->traps > 0},
        {.name = "period", .read = color_paints_inside(settings)},
        {.name = "multiplier", .read = color_paints_inside(settings)},
    };
    for (size_t i = 0; i < LENGTH(channels); i++)
        if (channels[i].read)
            words_add(names, channels[i].name);
}
