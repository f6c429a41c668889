/* What colour options come to: the layers that are on, and the channels that they read.
 * Most of these search the table of options, so ask once for a picture, not for each sample. */
#pragma once

#include "common/pipeline/color_options.h"

/* True if the option is the strength of a layer, and that layer is on. */
bool color_layer_is_on(const struct option *option, const struct color_settings *settings);

/* True if `layer` is the strength of a layer, and `option` is one of that layer's settings. */
bool color_adjusts(const struct option *option, const struct option *layer);

/* Light from the channel `normal`, and else bare --light, from the neighbours of each sample. */
bool color_lights_normals(const struct color_settings *settings);
bool color_lights_slopes(const struct color_settings *settings);

bool color_reads_distance(const struct color_settings *settings);

/* True if any layer is on but bare --light. Such pictures are dithered. */
bool color_is_layered(const struct color_settings *settings);

/* Adds the names of the channels that the layers read, other than mu. */
void color_layer_channels(const struct color_settings *settings, struct words *names);
