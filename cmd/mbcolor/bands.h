/* A frame read, painted and written band by band, on several threads. */
#pragma once

#include "cmd/mbcolor/paint.h"
#include "common/cli/output.h"
#include "common/stream/stream.h"

/* Colours the rows of the stream's current frame, for which the painter must be set up. */
void paint_frame(struct painter *painter, struct stream *in, struct output *out);
