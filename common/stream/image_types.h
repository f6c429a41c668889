/* What is known of each image format without writing one. */
#pragma once

#include "common/base/fault.h"

#include <stdint.h>

struct image_type {
    const char *name, *other_name; /* both are extensions too */
    const char *media_type;
    uint32_t longest_side;
    bool many_frames;
    const char *missing_library; /* NULL if this build can write it */
};

/* The type that -f names, or else the output's extension, or else PNG; NULL on a fault. */
const struct image_type *image_type_choose(const char *format, const char *path,
                                           struct fault *fault);

/* True if the name promises a format that only mbencode writes. */
bool names_encoded_image(const char *path);

bool image_type_holds(const struct image_type *type, uint32_t width, uint32_t height,
                      struct fault *fault);
