/* The compressed pixels of a PNG frame, made by several threads. */
#pragma once

#include "cmd/mbencode/picture.h"

/* Reads the frame's rows, and hands `emit` the pieces of their zlib stream, in order.
 * The pieces do not depend on the number of threads. */
void png_data(struct picture *picture, struct pixel_form form, uint32_t level,
              void (*emit)(const void *data, size_t size));
