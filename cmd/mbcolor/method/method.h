/* Colouring methods. Each fills a table of colours once, and then chooses from it. */
#pragma once

#include "cmd/mbcolor/curve.h"
#include "cmd/mbcolor/table.h"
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
    struct table *table;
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

struct method {
    const char *name, *summary;
    const char *extra;      /* the channel that it reads besides mu, or NULL */
    bool extra_is_enough;   /* it can do without mu */
    bool needs_whole_frame; /* before it can colour any of it */
    bool uses_palette;
    bool is_fitted;   /* its place on the palette is that of mu, as fit.h gives it */
    bool applies_hue; /* so the result is not to be turned by it again */
    uint32_t inside;  /* the set's colour unless one is given, as 0xrrggbb */

    void (*fill_table)(struct table *table, const struct color_settings *settings);
    void (*prepare)(struct frame *frame); /* may be NULL */
    /* Sets an index into the table for each sample. Those of the set are replaced afterwards. */
    void (*choose)(const struct frame *frame, const struct chunk *chunk, uint32_t *index);
};

extern const struct method method_smooth, method_escape, method_binary, method_mask, method_gray,
    method_hue, method_histogram, method_distance;

/* Ends with NULL. */
extern const struct method *const methods[];

/* The method that the settings ask for; dies if there is none of that name. */
const struct method *method_find(const struct color_settings *settings);

/* The choose of the methods whose table is a ramp, from 0 to 1 of mu times the frame's scale. */
void choose_by_share(const struct frame *frame, const struct chunk *chunk, uint32_t *index);

/* The fill_table of the methods that use one palette. */
void fill_with_palette(struct table *table, const struct color_settings *settings);
