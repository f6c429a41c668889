/* A strip at all its sizes. They are kept as pictures, out of memory if they are large. */
#pragma once

#include "cmd/mbzoom/texel.h"
#include "common/stream/stream.h"
#include "common/system/spool.h"

enum { MAX_LEVELS = 20 };

/* A zeroed one is empty. */
struct mipmap {
    struct spool spool;
    uint64_t start[MAX_LEVELS];
    uint32_t width[MAX_LEVELS], height[MAX_LEVELS];
};

/* Takes the stream's current frame as a level, in place of any that was there. */
void mipmap_read(struct mipmap *mipmap, uint32_t level, struct stream *in);

/* Makes a level of this size from a larger one, or from itself, by the mean of each area. */
void mipmap_shrink(struct mipmap *mipmap, const struct pixel_format *format, uint32_t from,
                   uint32_t to, uint32_t width, uint32_t height);

/* Several threads may call this at once. */
void mipmap_row(struct mipmap *mipmap, const struct pixel_format *format, uint32_t level,
                uint32_t row, unsigned char *pixels);

void mipmap_free(struct mipmap *mipmap);
