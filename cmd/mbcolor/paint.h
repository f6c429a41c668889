/* From rows of samples to rows of pixels. */
#pragma once

#include "cmd/mbcolor/method/method.h"

struct painter {
    const struct method *method;
    struct frame frame;
    struct header picture;
    struct curve to_srgb;
};

/* Some rows of a frame, starting at the top of a row of pixels. */
struct band {
    const struct painter *painter;
    uint32_t first_row, rows; /* of samples */
    uint32_t rows_above;      /* held in `tuples` before those, for --light; one may follow too */
    struct buffer tuples, pixels, sums;
};

/* Gets ready for the frame and the picture, which must be set. */
void painter_prepare(struct painter *painter);

/* Sets the band's pixels. */
void paint_band(struct band *band);
