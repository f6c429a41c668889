#include "common/stream/header.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/stream/comments.h"
#include "common/stream/image_types.h"

size_t header_row_bytes(const struct header *header)
{
    return (size_t)header->width * header->depth * (header->maxval > UINT8_MAX ? 2 : 1);
}

void header_format(struct buffer *text, const struct header *header)
{
    buffer_add_text(text, "P7\n");
    comments_fold(text, header->comments);
    buffer_format(text, "WIDTH %u\nHEIGHT %u\nDEPTH %u\nMAXVAL %u\n", header->width, header->height,
                  header->depth, header->maxval);
    if (*header->tuple_type)
        buffer_format(text, "TUPLTYPE %s\n", header->tuple_type);
    buffer_add_text(text, "ENDHDR\n");
}

struct output *pam_output_open(const char *path)
{
    if (names_encoded_image(path))
        die_usage("%s would hold PAM; images come from mbencode, or from mbrender", path);
    warn_of_extension(path, "PAM", "pam pnm raw");
    return output_open(path, OUTPUT_BINARY);
}

void header_write(struct output *out, const struct header *header)
{
    struct buffer text = {0};
    header_format(&text, header);
    output_write(out, text.data, text.length);
    buffer_free(&text);
}

void header_free(struct header *header)
{
    replace_text(&header->comments, NULL);
}

bool header_holds_row(uint32_t width, uint32_t tuple_bytes, struct fault *fault)
{
    return (uint64_t)width * tuple_bytes <= MAX_ROW_BYTES ||
           FAIL(fault, "a row of %u samples of %u bytes is past the limit of %zu MiB", width,
                tuple_bytes, MAX_ROW_BYTES >> 20);
}
