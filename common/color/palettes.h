/* The built-in palettes. */
#pragma once

#include "common/text/nearest.h"

#include <stddef.h>
#include <stdint.h>

struct named_palette {
    const char *name, *character;
    size_t count;
    const uint32_t *rgb;
    const double *positions;     /* NULL for even spacing */
    enum { EASED, STEADY } pace; /* STEADY ones are interpolated linearly unless told otherwise */
};

/* Ends with a zeroed entry. */
extern const struct named_palette named_palettes[];

/* Names ignore case. Returns NULL if there is none. */
const struct named_palette *named_palette_find(const char *name);

/* For a name that is not found. */
struct hint named_palette_hint(const char *typed);
