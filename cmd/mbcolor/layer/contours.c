/* Contours: thin lines of equal mu, as on a map. */
#include "cmd/mbcolor/layer/rings.h"

#define HALF_WIDTH 0.9f

static bool is_on(const struct color_settings *settings)
{
    return settings->contours > 0;
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    struct rings rings;
    rings_find(frame, &surface->chunk, &rings);
    const float lines = nearest(3 * rings.log_power), strength = (float)frame->settings->contours;
    /* A line thinner than a sample would break into dots, so it is made wider and paler. */
    const float half = MAX(HALF_WIDTH, (float)(1000 * frame->sample_size / frame->screen_size));
    const float ink = strength * HALF_WIDTH / half;
    float cover[CHUNK];
    for (size_t i = 0; i < CHUNK; i++) {
        const float spacing = surface->distance[i] * rings.log_power / lines;
        const float at = rings.share[i] * lines, away = fabsf(at - nearest(at)) * spacing;
        /* They fade out before they run together. */
        cover[i] = ink * smoothstep(half, 0.2f * half, away) * smoothstep(half, 6 * half, spacing);
    }
    colors_cover(&surface->color, frame->filament_color, cover);
}

const struct layer layer_contours = {.is_on = is_on, .shade = shade};
