/* Choosing 256 colours for a frame. giflib's own chooser sees only five bits a channel, which
 * bands a gradient, and wants the whole frame in memory. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { MOST_COLORS = 256 };

struct quantizer;

struct quantizer *quantizer_new(void);

/* Counts a colour of the frame. */
void quantizer_count(struct quantizer *quantizer, const unsigned char rgb[3]);

/* Chooses up to `most` colours and returns how many. If the frame has no more, they are its own. */
size_t quantizer_choose(struct quantizer *quantizer, size_t most, unsigned char colors[][3]);

/* The chosen colour for a counted one at that place. The dither is a fixed pattern, so that it
 * does not crawl in an animation. */
unsigned char quantizer_pick(struct quantizer *quantizer, const unsigned char rgb[3], uint32_t x,
                             uint32_t y);

void quantizer_free(struct quantizer *quantizer);
