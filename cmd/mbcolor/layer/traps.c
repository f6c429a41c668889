/* Traps: bright stalks where the orbit passes near an axis. */
#include "cmd/mbcolor/layer/layer.h"

/* About the mean of the squared trap. */
#define USUAL 0.2f

static bool is_on(const struct color_settings *settings)
{
    return settings->traps > 0;
}

VECTORISED static void shape(const struct frame *frame, struct surface *surface)
{
    surface_read(frame, surface, "trap", 0, 1, surface->trap);
    const float strength = (float)frame->settings->traps, tint = (float)frame->settings->tint;
    for (size_t i = 0; i < CHUNK; i++) {
        const float stalk = (surface->trap[i] * surface->trap[i] - USUAL) * surface->detail[i];
        surface->trap[i] = 1 + strength * stalk * (0.9f / USUAL);
        surface->chunk.shift[i] += stalk * tint;
    }
}

static void shade(const struct frame *frame, struct surface *surface)
{
    (void)frame;
    colors_expose(&surface->color, surface->trap);
}

const struct layer layer_traps = {.is_on = is_on, .shape = shape, .shade = shade};
