/* A location's palette, as the colour options that give it without the file. */
#pragma once

#include "cmd/mbimport/location/import.h"

/* Each returns a comment such as "color -p 000000,ff8800", to free; or NULL if there is no palette,
 * or none is wanted. A bad palette is only a warning, as the view is still good. */
char *colors_of_source(const struct import *import, const struct palette_format *format,
                       struct source *source);
char *colors_of_entry(const struct import *import, const struct par_entry *entry);
