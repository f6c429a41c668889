/* Relief: the field as a landscape that rises towards the set, lit from one side. */
#pragma once

#include "cmd/mbcolor/method/method.h"

/* Sets the brightness of `count` samples, up to CHUNK, from column `col` of a row; 1 is unchanged.
 * `rows` are the tuples of the row above, the row, and the row below. At an edge of the frame
 * the row stands in for the one that is missing. */
void light_samples(const struct frame *frame, const unsigned char *const rows[3], size_t col,
                   size_t count, float *brightness);
