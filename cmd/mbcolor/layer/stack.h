/* The table of the layers, and the way of a run of samples through them. */
#pragma once

#include "cmd/mbcolor/layer/layer.h"

/* Sets the frame's layers_on from its settings. */
void layers_choose(struct frame *frame);

/* True if a sample's colour is more than an entry of the table. */
static inline bool layers_are_on(const struct frame *frame)
{
    return frame->is_layered || frame->lights_slopes;
}

/* Sets the surface's colours from its run. */
void layers_paint(const struct frame *frame, struct surface *surface);
