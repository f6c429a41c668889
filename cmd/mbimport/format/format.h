/* The formats of location files, which are text. */
#pragma once

#include "cmd/mbimport/location/import.h"

struct text_format {
    /* Both start at the first line. */
    bool (*recognizes)(struct source *source);
    /* A format has one of these: for a file of one location, or of many entries. */
    bool (*read_one)(struct source *source, struct location *location, struct fault *fault);
    bool (*read_many)(struct source *source, struct import *import, struct fault *fault);
    const struct palette_format *palette; /* of a file of one location, or NULL */
};

extern const struct text_format format_deepdrill, format_f3, format_fct, format_fdn, format_kfr,
    format_par, format_rust_fractal, format_xpf;
