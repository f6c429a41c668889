/* The fields of a steady film: frames, and the strips that mbzoom makes frames from. */
#pragma once

#include "cmd/mbcolor/paint.h"
#include "common/stream/stream.h"

/* Sets the frame's film_fit and is_strip from its comments. */
bool film_set_up(struct frame *frame, const char *comments, struct fault *fault);

/* True for a strip whose colours depend on how large it is shown. */
bool needs_mipmap(const struct frame *frame);

/* Writes it once for each level of its mipmap, with the widths that suit that level. */
void paint_mipmap(struct painter *painter, struct stream *in, struct output *out);
