/* From samples to pixels. */
#pragma once

#include "cmd/mbcolor/pixels.h"

struct painter {
    struct frame frame;
    struct header picture;
    struct pixel_format format;
    uint32_t top; /* the picture's first row in the whole, if it is a part */
};

/* Some rows of a frame, starting at the top of a row of pixels. */
struct band {
    const struct painter *painter;
    uint32_t first_row, rows; /* of samples */
    uint32_t
        rows_above; /* held in `tuples` before those, for the slope light; one may follow too */
    struct buffer tuples, pixels, sums;
};

/* Gets ready for the frame and the picture, which must be set. */
void painter_prepare(struct painter *painter);

/* Sets the band's pixels. */
void paint_band(struct band *band);

/* With one sample a pixel: writes a run of any length from row `y`, as put_pixels() does. */
unsigned char *put_run(const struct painter *painter, struct run run, uint32_t y,
                       unsigned char *to);

/* With more: adds a run that starts a pixel to the sums of its row of pixels. */
void add_run(const struct painter *painter, struct run run, radiance *sums);

/* Writes row `y` of the picture from its sums, as put_pixels() does. */
unsigned char *put_means(const struct painter *painter, const radiance *sums, uint32_t y,
                         unsigned char *to);
