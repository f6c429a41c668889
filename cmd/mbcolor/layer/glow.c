/* Glow: the colours stay near the set, and fade to the ground away from it. */
#include "cmd/mbcolor/layer/layer.h"

static bool is_on(const struct color_settings *settings)
{
    return settings->glow > 0;
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    const float strength = (float)frame->settings->glow;
    const float per_width = (float)(1 / frame->settings->glow_width);
    const radiance ground = frame->ground;
    struct colors *colors = &surface->color;
    for (size_t i = 0; i < CHUNK; i++) {
        const float away = surface->distance[i] * per_width;
        const float faded = strength * away / (1 + away);
        colors->r[i] = mix(colors->r[i], ground[0], faded);
        colors->g[i] = mix(colors->g[i], ground[1], faded);
        colors->b[i] = mix(colors->b[i], ground[2], faded);
        colors->alpha[i] = mix(colors->alpha[i], ground[3], faded);
    }
}

const struct layer layer_glow = {.is_on = is_on, .shade = shade};
