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
        /* The root spreads the fade over many scales, so dense views keep their contrast. */
        const float away = 1 + sqrtf(surface->distance[i] * per_width);
        const float kept = mix(1, 1 / (away * away), strength);
        colors->r[i] = fade(colors->r[i], ground[0], kept);
        colors->g[i] = fade(colors->g[i], ground[1], kept);
        colors->b[i] = fade(colors->b[i], ground[2], kept);
        colors->alpha[i] = mix(ground[3], colors->alpha[i], kept);
    }
}

const struct layer layer_glow = {.is_on = is_on, .shade = shade};
