/* Every colour that a method can give, worked out once. */
#pragma once

#include "common/base/buffer.h"
#include "common/palette/palette.h"

enum { INSIDE_INDEX, FIRST_INDEX };
enum { INSIDE_STEPS = 2048 };

/* Linear light with the alpha multiplied in: the form in which colours can be averaged. */
typedef float radiance __attribute__((vector_size(4 * sizeof(float))));

struct table {
    struct color *colors; /* the set's colour, the method's, and the inside's */
    struct buffer room;   /* that holds them */
    uint32_t count;
    uint32_t ring; /* the entries for each palette: two passes, after which any palette repeats */
    uint32_t method_end; /* where the INSIDE_STEPS entries of the inside's palette start, if any */
    bool has_alpha;

    uint64_t *pixels;    /* as the bytes of a picture, once table_pack() has run */
    radiance *radiances; /* once table_linearize() has */
};

radiance radiance_of(struct color color);

void table_add(struct table *table, struct color color);

/* Adds a ring for each palette. One whose ends differ runs backwards in its second pass. */
void table_add_palettes(struct table *table, const struct palette *palettes, size_t count,
                        const struct color_settings *settings);

void table_turn_hue(struct table *table, double degrees);

/* Both do their work only the first time. */
void table_pack(struct table *table, uint32_t maxval);
void table_linearize(struct table *table);

/* Writes one level, from 0 to 1, as a picture has it. Returns the place after it. */
static inline unsigned char *put_level(unsigned char *to, double level, uint32_t maxval)
{
    const uint32_t value = (uint32_t)(level * maxval + 0.5);
    if (maxval > UINT8_MAX)
        *to++ = (unsigned char)(value >> 8);
    *to++ = (unsigned char)value;
    return to;
}

/* The entry that lies this many passes along the first palette, up to 2^31 either way. */
static inline uint32_t ring_index(uint32_t ring, double passes)
{
    const uint32_t turn = (uint32_t)(int64_t)(passes * 0x1p31);
    return FIRST_INDEX + (uint32_t)((uint64_t)turn * ring >> 32);
}
