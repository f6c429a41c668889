/* The comments of a GIF, one before each frame. Passing over the frames needs no giflib. */
#include "cmd/mbimport/import.h"
#include "common/base/limits.h"

enum { EXTENSION = '!', IMAGE = ',', END = ';', COMMENT = 0xfe, HAS_COLORS = 0x80 };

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

bool import_gif(struct import *import, FILE *file, struct fault *fault)
{
    struct buffer comments = {0};
    bool sound = skip_header(file, 13, 10), valid = true;
    for (int kind; sound && valid && (kind = getc(file)) != END;) {
        /* The byte before the blocks is an extension's label, or an image's code size. */
        sound = kind == EXTENSION || (kind == IMAGE && skip_header(file, 9, 8));
        const bool comment = getc(file) == COMMENT && kind == EXTENSION;
        comments.length = 0;
        sound = sound && read_blocks(file, comment ? &comments : NULL);
        valid = !sound || !comments.length || import_comments(import, comments.data, fault);
    }
    buffer_free(&comments);
    return sound ? valid : FAIL(fault, "%s", feof(file) ? "cut short" : "not a sound GIF");
}
