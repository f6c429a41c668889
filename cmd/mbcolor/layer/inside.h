/* The top layer: the set itself. */
#pragma once

#include "cmd/mbcolor/layer/layer.h"

/* Adds the palette of the inside's method to the table, if it has one. */
void inside_fill_table(struct table *table, const struct color_settings *settings);

/* Replaces the colours of the samples that are in the set. */
void paint_inside(const struct frame *frame, struct surface *surface);
