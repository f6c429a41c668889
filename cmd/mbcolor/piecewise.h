/* Painting a row piece by piece, where the samples of one row of pixels are too many to hold. */
#pragma once

#include "cmd/mbcolor/paint.h"
#include "common/stream/stream.h"

/* Reads that many bytes of the frame into a spool. */
void spool_samples(struct spool *spool, struct stream *in, uint64_t bytes);

/* Reads the samples piece by piece, and holds only the sums of a row of pixels. */
void paint_piecewise(const struct painter *painter, struct stream *in, struct output *out);
