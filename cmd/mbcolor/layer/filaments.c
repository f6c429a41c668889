/* Filaments: the threads of the set, too thin for any sample to hit, drawn from the distance. */
#include "cmd/mbcolor/layer/layer.h"

static bool is_on(const struct color_settings *settings)
{
    return settings->filaments > 0;
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    const float strength = (float)frame->settings->filaments;
    const float per_width = (float)(2 / frame->settings->filament_width);
    float cover[CHUNK];
    for (size_t i = 0; i < CHUNK; i++) {
        const float away = surface->distance[i] * per_width;
        cover[i] = strength * (1 - away / sqrtf(1 + away * away));
    }
    colors_cover(&surface->color, frame->filament_color, cover);
}

const struct layer layer_filaments = {.is_on = is_on, .shade = shade};
