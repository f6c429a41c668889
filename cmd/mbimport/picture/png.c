/* The Comment chunks of a PNG. An APNG has one for each frame, and editors move them to the end,
 * where libpng would find them only by inflating all the pixels. */
#include "cmd/mbimport/picture/picture.h"
#include "cmd/mbimport/picture/skip.h"
#include "common/base/limits.h"

#include <arpa/inet.h>
#include <string.h>
#include <zlib.h>

#define KEYWORDS "Comment Fractadyne"

struct chunk_start {
    uint32_t size;
    char type[4];
};

static bool is(const struct chunk_start *chunk, const char *type)
{
    return !memcmp(chunk->type, type, sizeof chunk->type);
}

/* After the keyword, zTXt has a method; iTXt has a flag, a method and two strings. */
static bool import_comment(struct import *import, const struct chunk_start *chunk, const char *text,
                           const char *end, struct fault *fault)
{
    const bool packed = is(chunk, "zTXt") || (is(chunk, "iTXt") && *text);
    text += is(chunk, "zTXt") + 2 * is(chunk, "iTXt");
    for (int i = 0; i < 2 && is(chunk, "iTXt") && text < end; i++)
        text += strlen(text) + 1;
    if (text >= end || !packed)
        return text >= end || import_comments(import, text, fault);

    struct buffer comments = {0};
    uLongf size = MAX_HEADER_BYTES;
    bool valid = true;
    if (uncompress(buffer_reserve(&comments, size + 1), &size, (const Bytef *)text,
                   (uLong)(end - text)) == Z_OK) {
        comments.data[size] = '\0';
        valid = import_comments(import, comments.data, fault);
    }
    buffer_free(&comments);
    return valid;
}

static bool read_chunk(struct import *import, FILE *file, const struct chunk_start *chunk,
                       struct buffer *memory, struct fault *fault)
{
    const size_t size = ntohl(chunk->size);
    uint32_t sum, sides[2];
    if (is(chunk, "IHDR") && size >= sizeof sides && fread(sides, sizeof sides, 1, file) == 1) {
        import->width = ntohl(sides[0]);
        import->height = ntohl(sides[1]);
        return skip_bytes(file, size - sizeof sides + sizeof sum) || FAIL(fault, "cut short");
    }
    if (size > MAX_HEADER_BYTES || !(is(chunk, "tEXt") || is(chunk, "iTXt") || is(chunk, "zTXt")))
        return skip_bytes(file, size + sizeof sum) || FAIL(fault, "cut short");

    char *data = buffer_reserve(memory, size + 1);
    if (fread(data, 1, size, file) != size || fread(&sum, sizeof sum, 1, file) != 1)
        return FAIL(fault, "cut short");
    data[size] = '\0';
    if (strlen(data) == size || !is_among(data, KEYWORDS))
        return true;
    if (crc32(crc32(0, (const Bytef *)chunk->type, 4), (Bytef *)data, (uInt)size) != ntohl(sum))
        return FAIL(fault, "its comment is damaged");
    return import_comment(import, chunk, data + strlen(data) + 1, data + size, fault);
}

bool import_png(struct import *import, FILE *file, struct fault *fault)
{
    struct buffer memory = {0};
    struct chunk_start chunk = {0};
    bool valid = skip_bytes(file, 8) || FAIL(fault, "cut short");
    while (valid && !is(&chunk, "IEND"))
        valid = fread(&chunk, sizeof chunk, 1, file) == 1
                    ? read_chunk(import, file, &chunk, &memory, fault)
                    : FAIL(fault, "cut short");
    buffer_free(&memory);
    return valid;
}
