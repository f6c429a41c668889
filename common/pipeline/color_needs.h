/* What colour options come to: the layers that are on, and the channels that they read. */
#pragma once

#include "common/pipeline/color_options.h"

bool color_has_texture(const struct color_settings *settings);
bool color_paints_inside(const struct color_settings *settings);

/* Light from the channel `normal`, and else bare --light, from the neighbours of each sample. */
bool color_lights_normals(const struct color_settings *settings);
bool color_lights_slopes(const struct color_settings *settings);

bool color_reads_distance(const struct color_settings *settings);

/* True if any layer is on but bare --light. Such pictures are dithered. */
bool color_is_layered(const struct color_settings *settings);

/* Adds the names of the channels that the layers read, other than mu. */
void color_layer_channels(const struct color_settings *settings, struct words *names);
