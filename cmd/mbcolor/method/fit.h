/* Where on the palette a value of mu falls: by --cycle, or fitted to the field's survey. */
#pragma once

#include "cmd/mbcolor/method/method.h"

void fit_prepare(struct frame *frame);

/* Sets the index in the first palette for the first `count` of a chunk's values of mu. */
void fit_choose(const struct frame *frame, const double *mu, size_t count, uint32_t *index);

/* The same for any values, by the frame's curve over their height above its base. */
void choose_by_curve(const struct frame *frame, const double values[restrict CHUNK],
                     uint32_t index[restrict CHUNK]);
