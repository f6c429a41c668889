/* PNG's row filters, which turn gradients into runs of small numbers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Writes the filter's number and then `size` filtered bytes. `above` is the row before, or zeros.
 * `thorough` tries more filters. */
void filter_row(unsigned char *to, const unsigned char *row, const unsigned char *above,
                size_t size, size_t pixel_bytes, bool thorough);
