/* Ripples: waves that spread from the set, and grow as they go. */
#include "cmd/mbcolor/layer/rings.h"

/* Nearer than this they would be too fine to see, and are left out. */
#define CALM_DISTANCE 3.0f

static bool is_on(const struct color_settings *settings)
{
    return settings->ripples > 0;
}

VECTORISED static void shape(const struct frame *frame, struct surface *surface)
{
    struct rings rings;
    rings_find(frame, &surface->chunk, &rings);
    const float waves = nearest(3 * rings.log_power);
    const float strength = (float)frame->settings->ripples, tint = (float)frame->settings->tint;
    for (size_t i = 0; i < CHUNK; i++) {
        const float size = surface->distance[i] / (surface->distance[i] + CALM_DISTANCE);
        const float height = size * cosine(rings.share[i] * waves);
        surface->ripple[i] = strength * height;
        surface->fall_out[i] -= strength * size * sine(rings.share[i] * waves);
        surface->chunk.shift[i] += height * tint;
    }
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    (void)frame;
    float gain[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        gain[i] = 1 + 0.5f * surface->ripple[i];
    colors_expose(&surface->color, gain);
}

const struct layer layer_ripples = {.is_on = is_on, .shape = shape, .shade = shade};
