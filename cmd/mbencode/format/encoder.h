/* What the writer of an image format provides. It writes one file at a time, and dies on a fault.
 */
#pragma once

#include "cmd/mbencode/picture.h"
#include "common/cli/output.h"
#include "common/pipeline/encode_options.h"

struct encoder {
    const char *name; /* as in image_types.c */
    /* If set, runs once before any input is read, and dies if the format cannot be written. */
    void (*prepare)(void);
    /* Reads and writes all rows of the current frame. `first` begins a file. */
    void (*add_frame)(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first);
    /* Writes what makes the file complete. It runs only when the input is known to be whole. */
    void (*finish)(struct output *out);
};
