/* What is known of each image format without writing one. */
#pragma once

#include "common/base/fault.h"

#include <stdint.h>

/* Browsers play a GIF that is faster than this at 10 frames a second. */
#define MOST_GIF_FPS 50.0

struct image_type {
    const char *name, *other_name; /* both are extensions too */
    const char *media_type;
    uint32_t longest_side;
    bool many_frames;
    bool showable;               /* chafa reads it */
    bool film;                   /* ffmpeg writes it */
    bool has_quality, has_level; /* -q and -l apply */
    double usual_fps;            /* 0 if it has no pace, so that --fps does not apply */
    double most_fps;             /* that viewers keep up with, or 0 */
    const char *when_too_fast;   /* what they do past that */
    const char *missing_library; /* NULL if this build can write it */
};

/* The type that -f names, or else the output's extension, or else PNG; NULL on a fault. */
const struct image_type *image_type_choose(const char *format, const char *path,
                                           struct fault *fault);

/* True if a file with this first byte may be a PNG, a JPEG or a GIF. */
bool starts_encoded_image(int first);

/* True if the extension is that of any of these types. */
bool names_image_type(const char *path);

/* True if the name promises an image that only mbencode writes. */
bool names_encoded_image(const char *path);

/* Warns that `path` will hold the format `written`, if its extension is that of a known format
 * and not among `fitting`, which are parted by spaces. */
void warn_of_extension(const char *path, const char *written, const char *fitting);

bool image_type_holds(const struct image_type *type, uint32_t width, uint32_t height,
                      struct fault *fault);
