/* What methods and layers work on: a frame of the field, and a run of its samples. */
#pragma once

#include "cmd/mbcolor/frame/curve.h"
#include "cmd/mbcolor/frame/table.h"
#include "common/pipeline/color_needs.h"
#include "common/stream/field.h"
#include "common/system/spool.h"

/* A run of samples. The set has a mu of infinity, and any other mu is of a sane size.
 * The arrays are filled to their ends, so that loops of a fixed length can be vectorised. */
struct chunk {
    size_t count, outside; /* samples, and those of them that escaped */
    double mu[CHUNK];
    double extra[CHUNK]; /* the method's extra channel, as the field has it */
    bool is_shifted;
    float shift[CHUNK]; /* if so, passes along the palette that the textures add */
};

/* A frame, and what a method has worked out for it. */
struct frame {
    const struct color_settings *settings;
    const struct method *method;
    const char *extra_name; /* of the channel that the method reads besides mu, or NULL */
    struct table *table;

    /* What the settings come to, which is too slow to work out for each run of samples. */
    uint32_t layers_on;             /* a bit for each layer, by its place in the stack */
    bool is_layered, lights_slopes; /* as color_needs.h has them */

    struct field field;
    uint32_t width, height;                      /* in samples */
    const struct channel *mu, *extra, *distance; /* NULL for those that are not read */
    struct spool *tuples; /* all of them, if the method needs the whole frame */
    double sample_size, pixel_size, screen_size; /* on the screen, in the units of distance */
    struct film_fit *film_fit;                   /* for a field of a steady film, or NULL */
    bool is_strip;

    struct curve curve;
    double base, scale;
    double light_right, light_up; /* the way to the light, of length 1 */
    radiance ground, filament_color;
};
