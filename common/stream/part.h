/* Parts: the horizontal strips that a view is cut into, to be computed apart. */
#pragma once

#include "common/base/fault.h"

#include <stdint.h>

struct part {
    uint32_t number, count; /* the number counts from 1; a count of 0 is the whole */
};

/* Reads K/N. */
bool part_parse(struct part *part, const char *text, struct fault *fault);

/* The row of pixels where a part starts, and the one after its end. */
uint32_t part_top(struct part part, uint32_t height);
uint32_t part_bottom(struct part part, uint32_t height);
