/* Traps: bright stalks where the orbit passes near an axis. */
#include "cmd/mbcolor/layer/layer.h"

static bool is_on(const struct color_settings *settings)
{
    return settings->traps > 0;
}

VECTORISED static void shape(const struct frame *frame, struct surface *surface)
{
    surface_read(frame, surface, "trap", 0, 1, surface->trap);
    const float tint = (float)frame->settings->tint;
    for (size_t i = 0; i < CHUNK; i++)
        surface->chunk.shift[i] += surface->trap[i] * tint;
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    const float strength = (float)frame->settings->traps;
    float gain[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        gain[i] = mix(1, 0.05f + 1.45f * surface->trap[i] * surface->trap[i], strength);
    colors_scale(&surface->color, gain);
}

const struct layer layer_traps = {.is_on = is_on, .shape = shape, .shade = shade};
