/* The comments of a GIF, one before each frame, or Fractint's blocks after the last. Passing over
 * the frames needs no giflib. */
#include "cmd/mbimport/picture/fractint_info.h"
#include "cmd/mbimport/picture/picture.h"
#include "common/base/limits.h"

#include <string.h>

enum {
    EXTENSION = '!',
    IMAGE = ',',
    END = ';',
    COMMENT = 0xfe,
    APPLICATION = 0xff,
    HAS_COLORS = 0x80
};

/* Reads a header with flags at that place, and the colour table that they announce. */
static bool skip_header(FILE *file, size_t size, size_t flags_at)
{
    unsigned char bytes[3 * 256];
    if (fread(bytes, size, 1, file) != 1)
        return false;
    const unsigned flags = bytes[flags_at];
    return !(flags & HAS_COLORS) || fread(bytes, (size_t)6 << (flags & 7), 1, file) == 1;
}

/* Adds them to `kept`, unless that is NULL or already too long to be ours. */
static bool read_blocks(FILE *file, struct buffer *kept)
{
    char block[256];
    for (int size; (size = getc(file)) != 0;) {
        if (size == EOF || fread(block, (size_t)size, 1, file) != 1)
            return false;
        if (kept && kept->length < MAX_HEADER_BYTES)
            buffer_add(kept, block, (size_t)size);
    }
    return true;
}

struct kept {
    struct buffer blocks, fractint_info, fractint_deep;
};

/* An application's blocks start with its name. */
static void keep_application(struct kept *kept, const char *name, struct buffer *place)
{
    const size_t length = strlen(name);
    if (kept->blocks.length > length && !memcmp(kept->blocks.data, name, length) && !place->length)
        buffer_add(place, kept->blocks.data + length, kept->blocks.length - length);
}

static bool read_parts(struct import *import, FILE *file, struct kept *kept, struct fault *fault)
{
    bool sound = skip_header(file, 13, 10);
    for (int kind; sound && (kind = getc(file)) != END;) {
        /* The byte before the blocks is an extension's label, or an image's code size. */
        sound = kind == EXTENSION || (kind == IMAGE && skip_header(file, 9, 8));
        const int label = getc(file);
        kept->blocks.length = 0;
        sound = sound && read_blocks(file, kind == EXTENSION ? &kept->blocks : NULL);
        if (sound && label == COMMENT && kept->blocks.length &&
            !import_comments(import, kept->blocks.data, fault))
            return false;
        if (label == APPLICATION) {
            keep_application(kept, "fractint001", &kept->fractint_info);
            keep_application(kept, "fractint005", &kept->fractint_deep);
        }
    }
    return sound || FAIL(fault, "%s", feof(file) ? "cut short" : "not a sound GIF");
}

bool import_gif(struct import *import, FILE *file, struct fault *fault)
{
    struct kept kept = {0};
    struct location location = {0};
    bool valid = read_parts(import, file, &kept, fault);
    if (valid && kept.fractint_info.length && !import->found)
        valid =
            (fractint_info_location(&kept.fractint_info, &kept.fractint_deep, &location, fault) &&
             import_location(import, &location, NULL, NULL, fault)) ||
            FAIL_WITHIN(fault, "Fractint's record");
    location_free(&location);
    buffer_free(&kept.blocks);
    buffer_free(&kept.fractint_info);
    buffer_free(&kept.fractint_deep);
    return valid;
}
