/* Where on the palette a value of mu falls: by --cycle, or fitted to the field's survey. */
#pragma once

#include "cmd/mbcolor/frame/frame.h"

void fit_prepare(struct frame *frame);

/* Sets the index in the first palette for a chunk's values of mu. Every method and look that
 * colours by mu comes through here. */
void fit_choose(const struct frame *frame, const struct chunk *chunk, const double mu[CHUNK],
                uint32_t index[CHUNK]);

/* The same for any values, by the frame's curve over their height above its base. */
void choose_by_curve(const struct frame *frame, const struct chunk *chunk,
                     const double values[restrict CHUNK], uint32_t index[restrict CHUNK]);
