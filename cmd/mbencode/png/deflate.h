/* Deflating a band on its own, so that bands can be done in parallel and then strung together. */
#pragma once

#include "common/base/buffer.h"

#include <stdint.h>

/* A zeroed deflater is ready. It keeps its memory from band to band. */
struct deflater {
    void *state;
};

/* Adds raw deflate blocks to `out`, ending on a byte and with no final block.
 * Returns the Adler-32 of the data. The level must be the same each time. */
uint32_t deflate_band(struct deflater *deflater, unsigned char *data, size_t size, uint32_t level,
                      struct buffer *out);

void deflater_free(struct deflater *deflater);
