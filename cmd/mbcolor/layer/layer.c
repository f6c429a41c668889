#include "cmd/mbcolor/layer/layer.h"

VECTORISED void surface_read(const struct frame *frame, const struct surface *surface,
                             const char *name, float low, float high, float values[restrict CHUNK])
{
    const struct channel *channel = layout_find(&frame->field.layout, name);
    const struct run *run = &surface->run;
    const size_t depth = frame->field.layout.depth;
    if (channel->type == TYPE_F32 && run->count == CHUNK) {
        const unsigned char *at = run->tuples + channel->offset;
        for (size_t i = 0; i < CHUNK; i++)
            values[i] = clamp(float_at(at + i * depth), low, high);
        return;
    }
    double exact[CHUNK] = {0};
    channel_read(channel, run->tuples, depth, run->count, exact);
    for (size_t i = 0; i < CHUNK; i++)
        values[i] = clamp((float)exact[i], low, high);
}

VECTORISED void colors_expose(struct colors *restrict colors, const float gain[restrict CHUNK])
{
    for (size_t i = 0; i < CHUNK; i++) {
        colors->r[i] = expose(colors->r[i], gain[i]);
        colors->g[i] = expose(colors->g[i], gain[i]);
        colors->b[i] = expose(colors->b[i], gain[i]);
    }
}

VECTORISED void colors_scale(struct colors *restrict colors, const float gain[restrict CHUNK])
{
    for (size_t i = 0; i < CHUNK; i++) {
        colors->r[i] *= gain[i];
        colors->g[i] *= gain[i];
        colors->b[i] *= gain[i];
    }
}

VECTORISED void colors_cover(struct colors *restrict colors, radiance paint,
                             const float cover[restrict CHUNK])
{
    for (size_t i = 0; i < CHUNK; i++) {
        const float left = 1 - paint[3] * cover[i];
        colors->r[i] = colors->r[i] * left + paint[0] * cover[i];
        colors->g[i] = colors->g[i] * left + paint[1] * cover[i];
        colors->b[i] = colors->b[i] * left + paint[2] * cover[i];
        colors->alpha[i] = colors->alpha[i] * left + paint[3] * cover[i];
    }
}
