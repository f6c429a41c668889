#include "cmd/mbencode/picture.h"

#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/stream/field.h"

#include <inttypes.h>
#include <string.h>

/* Any tuple type that is not known to be another colour space is taken for grey or RGB. */
static bool is_other_space(const char *tuple_type)
{
    static const char *const spaces[] = {"CMY", "CMYK", "YCCK", "YCbCr", "YUV",
                                         "HSV", "HSL",  "HSB",  "LAB",   "CIELAB",
                                         "XYZ", "BGR",  "BGRA", "ABGR",  "ARGB"};
    const size_t length = strcspn(tuple_type, "_ ");
    for (size_t i = 0; i < LENGTH(spaces); i++)
        if (length == strlen(spaces[i]) && !strncasecmp(tuple_type, spaces[i], length))
            return true;
    return false;
}

bool picture_next(struct picture *picture)
{
    if (!stream_next(&picture->stream))
        return false;
    const struct header *header = &picture->stream.header;
    if (header_is_field(header))
        die("%s is a field, not a picture: mbcolor is missing (mbcompute | mbcolor | mbencode)",
            picture->stream.name);
    if (is_other_space(header->tuple_type))
        die("%s is %.40s, and a picture must be grey or RGB; convert it first",
            picture->stream.name, header->tuple_type);
    if (header->depth > 4)
        die("%s: a picture has 1 to 4 channels, not %u", picture->stream.name, header->depth);

    picture->width = header->width;
    picture->height = header->height;
    picture->form = (struct pixel_form){.color = header->depth >= 3,
                                        .alpha = header->depth % 2 == 0,
                                        .sixteen_bit = header->maxval > UINT8_MAX};
    return true;
}

size_t pixel_bytes(struct pixel_form form)
{
    return ((size_t)(form.color ? 3 : 1) + form.alpha) * (form.sixteen_bit ? 2 : 1);
}

static void convert_row(const struct picture *picture, const unsigned char *from,
                        struct pixel_form form, unsigned char *to)
{
    const struct header *header = &picture->stream.header;
    const uint64_t full = header->maxval, new_full = form.sixteen_bit ? UINT16_MAX : UINT8_MAX;
    for (uint32_t x = 0; x < picture->width; x++) {
        uint64_t level[4] = {0};
        for (uint32_t i = 0; i < header->depth; i++) {
            level[i] = *from++;
            if (picture->form.sixteen_bit)
                level[i] = level[i] << 8 | *from++;
            if (level[i] > full)
                die("%s: a sample is above the maxval of %u", picture->stream.name, header->maxval);
        }
        const uint64_t alpha = picture->form.alpha ? level[header->depth - 1] : full;
        const uint64_t shown = form.alpha ? full : alpha;
        const uint32_t colors = form.color ? 3 : 1;
        for (uint32_t i = 0; i < colors + form.alpha; i++) {
            const uint64_t own = i == colors ? alpha : level[picture->form.color ? i : 0];
            const uint64_t on_white = own * shown + full * (full - shown);
            const uint64_t value = (on_white * new_full + full * full / 2) / (full * full);
            if (form.sixteen_bit)
                *to++ = (unsigned char)(value >> 8);
            *to++ = (unsigned char)value;
        }
    }
}

void picture_rows(struct picture *picture, struct pixel_form form, unsigned char *rows,
                  uint32_t count)
{
    struct stream *stream = &picture->stream;
    if (form.color == picture->form.color && form.alpha == picture->form.alpha &&
        stream->header.maxval == (form.sixteen_bit ? UINT16_MAX : UINT8_MAX)) {
        stream_rows(stream, rows, count);
    } else {
        unsigned char *raw = buffer_reserve(&picture->raw, header_row_bytes(&stream->header));
        for (uint32_t i = 0; i < count; i++, rows += picture->width * pixel_bytes(form)) {
            stream_rows(stream, raw, 1);
            convert_row(picture, raw, form, rows);
        }
    }
    progress_report("rows", stream->frame, stream->rows_read, picture->height);
}

void picture_require_size(const struct picture *picture, uint32_t width, uint32_t height)
{
    if (picture->width != width || picture->height != height)
        die("frame %" PRIu64 " is %u x %u, but the animation is %u x %u", picture->stream.frame,
            picture->width, picture->height, width, height);
}

void picture_close(struct picture *picture)
{
    stream_close(&picture->stream);
    buffer_free(&picture->raw);
}
