/* Colouring methods. Each fills a table of colours once, and then chooses from it. */
#pragma once

#include "cmd/mbcolor/frame/frame.h"

struct method {
    const char *name;       /* as in color_methods.c, which names the extra channel that it reads */
    bool extra_is_enough;   /* it can do without mu */
    bool needs_whole_frame; /* before it can colour any of it */
    bool uses_palette;
    bool uses_second_palette;
    bool is_blank;    /* it leaves all that is outside the set transparent */
    bool is_fitted;   /* its place on the palette is that of mu, as fit.h gives it */
    bool applies_hue; /* so the result is not to be turned by it again */
    uint32_t inside;  /* the set's colour unless one is given, as 0xrrggbb */

    void (*fill_table)(struct table *table, const struct color_settings *settings);
    void (*prepare)(struct frame *frame); /* may be NULL */
    /* Sets an index into the table for each sample. Those of the set are replaced afterwards. */
    void (*choose)(const struct frame *frame, const struct chunk *chunk, uint32_t *index);
};

/* Sets the index in the table of each sample's colour, by the frame's method. */
void chunk_choose(const struct chunk *chunk, const struct frame *frame,
                  uint32_t index[restrict CHUNK]);

/* The choose of the methods whose table is a ramp, from 0 to 1 of mu times the frame's scale. */
void choose_by_share(const struct frame *frame, const struct chunk *chunk, uint32_t *index);

/* The fill_table of the methods that use one palette. */
void fill_with_palette(struct table *table, const struct color_settings *settings);
