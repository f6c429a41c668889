/* The comments of a JPEG. They come before the pixels, so this needs no libjpeg. */
#include "cmd/mbimport/picture/picture.h"
#include "common/base/limits.h"

enum { MARK = 0xff, COMMENT = 0xfe, START_OF_SCAN = 0xda, LONGEST_SEGMENT = 0xffff };
enum { BASELINE_FRAME = 0xc0, PROGRESSIVE_FRAME = 0xc2 };

static bool read_comments(struct import *import, FILE *file, struct buffer *comments,
                          struct fault *fault)
{
    unsigned char bytes[LONGEST_SEGMENT];
    for (size_t read = fread(bytes, 1, 2, file); read < MAX_TEXT_BYTES;) {
        if (fread(bytes, 4, 1, file) != 1)
            return FAIL(fault, "cut short");
        const int kind = bytes[1], length = (bytes[2] << 8 | bytes[3]) - 2;
        if (bytes[0] != MARK || length < 0)
            return FAIL(fault, "not a sound JPEG");
        if (kind == START_OF_SCAN)
            return true;
        if (fread(bytes, 1, (size_t)length, file) != (size_t)length)
            return FAIL(fault, "cut short");
        if (kind >= BASELINE_FRAME && kind <= PROGRESSIVE_FRAME && length > 4) {
            import->height = (uint32_t)(bytes[1] << 8 | bytes[2]);
            import->width = (uint32_t)(bytes[3] << 8 | bytes[4]);
        }
        if (kind == COMMENT) {
            buffer_add(comments, bytes, (size_t)length);
            /* A full segment goes on in the next. */
            if (length < LONGEST_SEGMENT - 2)
                buffer_add_byte(comments, '\n');
        }
        read += (size_t)length + 4;
    }
    return FAIL(fault, "over %zu MiB come before the pixels, the limit", MAX_TEXT_BYTES >> 20);
}

bool import_jpeg(struct import *import, FILE *file, struct fault *fault)
{
    struct buffer comments = {0};
    const bool valid = read_comments(import, file, &comments, fault) &&
                       (!comments.length || import_comments(import, comments.data, fault));
    buffer_free(&comments);
    return valid;
}
