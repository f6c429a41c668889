/* Stripes: the stripe average, as folds that run out from the set. */
#include "cmd/mbcolor/layer/layer.h"

/* The average strays about 0.1 from a half. */
#define CONTRAST 6.0f

static bool is_on(const struct color_settings *settings)
{
    return settings->stripes > 0;
}

VECTORISED static void shape(const struct frame *frame, struct surface *surface)
{
    surface_read(frame, surface, "stripe", 0, 1, surface->stripe);
    const float strength = (float)frame->settings->stripes, tint = (float)frame->settings->tint;
    for (size_t i = 0; i < CHUNK; i++) {
        const float x = (surface->stripe[i] - 0.5f) * CONTRAST;
        const float fold = surface->detail[i] * x / sqrtf(1 + x * x);
        surface->stripe[i] = fold * strength;
        surface->fall_left[i] += fold * strength;
        surface->chunk.shift[i] += fold * tint;
    }
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    (void)frame;
    float gain[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        gain[i] = (1 + 0.75f * surface->stripe[i]) * (1 + 0.75f * surface->stripe[i]);
    colors_expose(&surface->color, gain);
}

const struct layer layer_stripes = {.is_on = is_on, .shape = shape, .shade = shade};
