/* Pixels as pictures hold them, and as linear light, in which they can be mixed. */
#pragma once

#include "common/stream/header.h"

#include <stdbool.h>

enum { FULL_LIGHT = UINT16_MAX };

/* Red, green and blue, multiplied by the alpha, and the alpha: all from 0 to FULL_LIGHT. */
typedef uint16_t texel __attribute__((vector_size(8)));
typedef float light __attribute__((vector_size(16)));
typedef int32_t whole_light __attribute__((vector_size(16)));

struct pixel_format {
    uint32_t depth, maxval;
    uint32_t colors; /* 1 or 3 */
    bool alpha, wide;
    size_t bytes;
    uint16_t to_light[UINT16_MAX + 1], to_level[FULL_LIGHT + 1];
};

/* Returns the format, to free, of a picture of 1 to 4 channels. */
struct pixel_format *pixel_format_new(const struct header *header);

void pixels_decode(const struct pixel_format *format, const unsigned char *pixels, size_t count,
                   texel *texels);
void pixels_encode(const struct pixel_format *format, const light *lights, size_t count,
                   unsigned char *pixels);
