/* Pixels as pictures hold them, and as linear light, in which they can be mixed. */
#pragma once

#include "common/stream/header.h"

#include <stdbool.h>

enum { FULL_LIGHT = UINT16_MAX };

/* Red, green and blue, multiplied by the alpha, and the alpha: all from 0 to FULL_LIGHT. */
typedef uint16_t texel __attribute__((vector_size(8)));

/* The usual picture is opaque RGB of 8 bits, and its texels need only half the room: for each of
 * red, green and blue, from the lowest bit, the square root of the light, up to FULL_ROOT. */
typedef uint32_t packed_texel;
enum { ROOT_BITS = 10, FULL_ROOT = (1 << ROOT_BITS) - 1 };

typedef float light __attribute__((vector_size(16)));
typedef int32_t whole_light __attribute__((vector_size(16)));

static inline light texel_light(texel value)
{
    return __builtin_convertvector(__builtin_convertvector(value, whole_light), light);
}

struct pixel_format {
    uint32_t depth, maxval;
    uint32_t colors; /* 1 or 3 */
    bool alpha, sixteen_bit, usual;
    size_t bytes;
    uint16_t to_light[UINT16_MAX + 1], to_level[FULL_LIGHT + 1], to_root[UINT8_MAX + 1];
};

/* Returns the format, to free, of a picture of 1 to 4 channels. */
struct pixel_format *pixel_format_new(const struct header *header);

void pixels_decode(const struct pixel_format *format, const unsigned char *pixels, size_t count,
                   texel *texels);
void pixels_pack(const struct pixel_format *format, const unsigned char *pixels, size_t count,
                 packed_texel *texels);
void pixels_encode(const struct pixel_format *format, const light *lights, size_t count,
                   unsigned char *pixels);
