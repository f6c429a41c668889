/* The table of the layers, and the way of a run of samples through them. */
#pragma once

#include "cmd/mbcolor/layer/layer.h"

/* True if a sample's colour is more than an entry of the table. */
bool layers_are_on(const struct color_settings *settings);

/* Sets the surface's colours from its run. */
void layers_paint(const struct frame *frame, struct surface *surface);
