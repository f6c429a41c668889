/* The built-in palettes. */
#pragma once

#include "common/text/nearest.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct named_palette {
    const char *name, *character;
    size_t count;
    const uint32_t *rgb;
    const double *positions;     /* NULL for even spacing */
    enum { EASED, STEADY } pace; /* STEADY ones are interpolated linearly unless told otherwise */

    /* Set for every name added after release 1.1.0, where a script may use it for its own file. */
    bool yields_to_file;
};

/* Ends with a zeroed entry. */
extern const struct named_palette named_palettes[];

/* Finds a palette by its name or a synonym, in any case. Returns NULL if there is none, or if the
 * name yields to a file in the current folder. */
const struct named_palette *named_palette_find(const char *name);

/* For a name that is not found. */
struct hint named_palette_hint(const char *typed);
