/* Bare --light: the field as a landscape that rises towards the set, with slopes taken from the
 * neighbouring samples. */
#include "cmd/mbcolor/chunk.h"
#include "cmd/mbcolor/layer/layer.h"

#define STRENGTH 0.7

/* The rise for one sample. A neighbour that is missing or in the set is left out. */
INLINE double rise(double before, double here, double after)
{
    const double from = before < INFINITY ? before : here, to = after < INFINITY ? after : here;
    return (to - from) * (before + after < INFINITY ? 0.5 : 1);
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    const struct run *run = &surface->run;
    const size_t depth = frame->field.layout.depth;
    double above[CHUNK], below[CHUNK], line[CHUNK + 2];
    read_mu(frame, run->above, run->above ? run->count : 0, above);
    read_mu(frame, run->below, run->below ? run->count : 0, below);
    memcpy(line + 1, surface->chunk.mu, sizeof surface->chunk.mu);
    line[0] = run->col > 0 ? read_one_mu(frame, run->tuples - depth) : INFINITY;
    line[CHUNK + 1] = INFINITY;
    if (run->col + run->count < frame->width)
        line[run->count + 1] = read_one_mu(frame, run->tuples + run->count * depth);

    /* Steep slopes are all shaded alike, and this one half as much, at any size of picture. */
    const double gentle = 12.0 / frame->width, across = frame->light_right, up = frame->light_up;
    float brightness[CHUNK];
    for (size_t i = 0; i < CHUNK; i++) {
        const double here = line[i + 1] < INFINITY ? line[i + 1] : 0;
        const double x = rise(line[i], here, line[i + 2]), y = rise(below[i], here, above[i]);
        const double facing = -(x * across + y * up) / (sqrt(x * x + y * y) + gentle);
        const double gain = 1 + STRENGTH * facing;
        brightness[i] = (float)(facing < 0 ? gain * gain : gain);
    }
    colors_scale(&surface->color, brightness);
}

const struct layer layer_slope_light = {.is_on = color_lights_slopes, .shade = shade};
