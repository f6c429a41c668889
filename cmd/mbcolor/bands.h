/* A frame read, painted and written band by band, on several threads. */
#pragma once

#include "cmd/mbcolor/paint.h"
#include "common/cli/output.h"
#include "common/stream/stream.h"

/* Colours the rows of the stream's current frame, for which the painter must be set up. */
void paint_frame(struct painter *painter, struct stream *in, struct output *out);

/* The same for a frame whose tuples are set: it takes the samples from those, if they have any. */
void paint_picture(struct painter *painter, struct stream *in, struct output *out);
