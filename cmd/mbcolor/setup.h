/* Getting a painter ready: once for the options, and again for each frame. */
#pragma once

#include "cmd/mbcolor/paint.h"

/* Finds the method and fills the table, from the frame's settings; or dies. */
void set_up_colors(struct frame *frame);

/* Reads a field's header, and describes the picture, whose comment holds `options`. */
bool set_up_frame(struct painter *painter, const struct header *header, const char *options,
                  struct fault *fault);
