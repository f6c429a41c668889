/* Layers: what is done to a method's colours, in linear light. Each sees one sample at a time,
 * so that the parts of a picture fit together; only slope_light.c looks at the neighbours. */
#pragma once

#include "cmd/mbcolor/method/method.h"

/* Samples from one row. With the slope light, the tuples beside them can be read too. */
struct run {
    const unsigned char *tuples;
    const unsigned char *above, *below; /* the same columns; NULL at an edge of the frame */
    uint32_t col;
    size_t count;
};

/* Linear light with the alpha multiplied in. */
struct colors {
    float r[CHUNK], g[CHUNK], b[CHUNK], alpha[CHUNK];
};

/* Up to CHUNK samples on their way through the layers. */
struct surface {
    struct run run;
    struct chunk chunk;

    /* To the set, in thousandths of the frame's width: a picture is the same at any size. */
    float distance[CHUNK];

    /* A texture is as fine as the set is near. This falls from 1 to 0 where the samples are too
     * few to show it, so that it fades to its mean and not into noise. */
    float detail[CHUNK];

    /* Bumps for the light: the fall away from the set, and to the left of that way. */
    float fall_out[CHUNK], fall_left[CHUNK];

    /* The textures' marks, kept from shape() for shade(). */
    float stripe[CHUNK], lead[CHUNK], ripple[CHUNK], trap[CHUNK];

    struct colors color;
};

/* Either step may be NULL. What they do to samples of the set is replaced afterwards. */
struct layer {
    bool (*is_on)(const struct color_settings *settings);
    /* Before colours are chosen: adds to the bumps, and to the chunk's shift. */
    void (*shape)(const struct frame *frame, struct surface *surface);
    void (*shade)(const struct frame *frame, struct surface *surface);
};

/* Reads a channel of the run, which the field must have, and clamps it. */
void surface_read(const struct frame *frame, const struct surface *surface, const char *name,
                  float low, float high, float values[restrict CHUNK]);

INLINE void colors_set(struct colors *colors, size_t i, radiance color)
{
    colors->r[i] = color[0];
    colors->g[i] = color[1];
    colors->b[i] = color[2];
    colors->alpha[i] = color[3];
}

/* In shadow, light that bounces keeps the strong primaries up, so that a pale colour deepens and
 * does not go gray. This is the share of it that bounces. */
#define BOUNCE 0.6f

/* Scales a level. A gain above 1 brings it nearer to white, and never past. */
INLINE float expose(float level, float gain)
{
    return level * gain / (1 + level * (gain - 1) * (gain > 1 ? 1 : BOUNCE));
}

/* From `level`, where `kept` is 1, to `ground` at 0; the strong primaries go last. */
INLINE float fade(float level, float ground, float kept)
{
    return mix(ground, level, kept / (1 + level * (kept - 1) * BOUNCE));
}

/* What most layers do: scale the light, with expose() or without, or lay a colour over it. */
void colors_expose(struct colors *restrict colors, const float gain[restrict CHUNK]);
void colors_scale(struct colors *restrict colors, const float gain[restrict CHUNK]);
void colors_cover(struct colors *restrict colors, radiance paint,
                  const float cover[restrict CHUNK]);
