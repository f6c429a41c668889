/* Bare --light: the field as a landscape that rises towards the set, with slopes taken from the
 * neighbouring samples. */
#include "cmd/mbcolor/frame/chunk.h"
#include "cmd/mbcolor/layer/layer.h"

#define STRENGTH 0.7

/* The rise for one sample. A neighbour that is missing or in the set is left out. */
INLINE double rise(double before, double here, double after)
{
    const double from = before < INFINITY ? before : here, to = after < INFINITY ? after : here;
    return (to - from) * (before + after < INFINITY ? 0.5 : 1);
}

/* Steep slopes are all shaded alike, and one of this rise across the screen half as much. */
#define GENTLE 12.0

INLINE float brightness_of(double facing)
{
    const double gain = 1 + STRENGTH * facing;
    return (float)(facing < 0 ? gain * gain : gain);
}

/* A strip's edges have no neighbours. But mu falls along the normal, by 1 / ln p in `distance`. */
VECTORISED static void shade_strip(const struct frame *frame, struct surface *surface)
{
    float distance[CHUNK], normal[CHUNK], brightness[CHUNK];
    surface_read(frame, surface, "distance", 0, 1e12f, distance);
    surface_read(frame, surface, "normal", -2 * TURN, 2 * TURN, normal);
    const float gentle = (float)(GENTLE / frame->screen_size * log(frame->field.power));
    const float across = (float)frame->light_right, up = (float)frame->light_up;
    for (size_t i = 0; i < CHUNK; i++) {
        const float turns = normal[i] * (1 / TURN);
        brightness[i] =
            brightness_of((cosine(turns) * across + sine(turns) * up) / (1 + gentle * distance[i]));
    }
    colors_scale(&surface->color, brightness);
}

VECTORISED static void shade(const struct frame *frame, struct surface *surface)
{
    if (frame->is_strip) {
        shade_strip(frame, surface);
        return;
    }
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

    const double gentle = GENTLE / frame->width, across = frame->light_right, up = frame->light_up;
    float brightness[CHUNK];
    for (size_t i = 0; i < CHUNK; i++) {
        const double here = line[i + 1] < INFINITY ? line[i + 1] : 0;
        const double x = rise(line[i], here, line[i + 2]), y = rise(below[i], here, above[i]);
        brightness[i] = brightness_of(-(x * across + y * up) / (sqrt(x * x + y * y) + gentle));
    }
    colors_scale(&surface->color, brightness);
}

const struct layer layer_slope_light = {.is_on = color_lights_slopes, .shade = shade};
