#include "common/pipeline/color_needs.h"

#include "common/stream/field.h"
#include "common/text/source.h"

#include <math.h>

bool color_layer_is_on(const struct option *option, const struct color_settings *settings)
{
    const struct color_role *role = color_role(option);
    if (role->layer == LAYER_NONE)
        return false;
    const void *strength = (const char *)settings + option->offset;
    return role->is_on ? role->is_on(settings) : *(const double *)strength > 0;
}

bool color_adjusts(const struct option *option, const struct option *layer)
{
    const struct color_role *role = color_role(option);
    return (role->adjusts_textures && color_role(layer)->layer == LAYER_TEXTURE) ||
           (role->adjusts && is_among(layer->names, role->adjusts));
}

/* The layers that are on, taken together. */
struct layers_on {
    unsigned kinds;    /* a bit for each enum layer_kind */
    unsigned channels; /* a bit for each enum channel_kind */
};

static struct layers_on layers_on(const struct color_settings *settings)
{
    struct layers_on on = {0};
    for (const struct option *option = color_options; option->names; option++)
        if (color_layer_is_on(option, settings)) {
            on.kinds |= 1u << color_role(option)->layer;
            on.channels |= color_role(option)->channels;
        }
    return on;
}

bool color_lights_normals(const struct color_settings *settings)
{
    return layers_on(settings).kinds & 1u << LAYER_LIGHT;
}

bool color_lights_slopes(const struct color_settings *settings)
{
    return !isnan(settings->light) && !color_lights_normals(settings);
}

bool color_reads_distance(const struct color_settings *settings)
{
    return layers_on(settings).channels & 1u << CHANNEL_DISTANCE;
}

bool color_is_layered(const struct color_settings *settings)
{
    return layers_on(settings).kinds != 0;
}

void color_layer_channels(const struct color_settings *settings, struct words *names)
{
    const unsigned channels = layers_on(settings).channels;
    for (unsigned kind = 0; kind < CHANNEL_OTHER; kind++)
        if (channels & 1u << kind)
            words_add(names, channel_names[kind]);
}
