/* From linear light to the bytes of a picture. */
#pragma once

#include "cmd/mbcolor/layer/layer.h"

struct pixel_format {
    uint32_t maxval;
    bool has_alpha, dithered;
    struct curve to_srgb;
    uint32_t *steps; /* the curve rounded to plain 8-bit levels: see find_steps() */
};

/* Some pixels of a row, and the place of the first in the whole picture. */
struct span {
    uint32_t x, y;
    size_t count;
};

void pixel_format_prepare(struct pixel_format *format);

/* Writes the colours, each a sum of `samples` samples, and spoils them. Returns the place after
 * the pixels, and may write up to 8 bytes there. */
unsigned char *put_pixels(const struct pixel_format *format, struct colors *colors,
                          const float samples[CHUNK], struct span span, unsigned char *to);
