#include "cmd/mbzoom/mipmap.h"

#include "common/base/alloc.h"

#include <string.h>

enum { READ_BYTES = 1 << 18 };

static void place_level(struct mipmap *mipmap, uint32_t level, uint64_t start, uint32_t width,
                        uint32_t height)
{
    mipmap->start[level] = start;
    mipmap->width[level] = width;
    mipmap->height[level] = height;
}

void mipmap_read(struct mipmap *mipmap, uint32_t level, struct stream *in)
{
    const struct header *header = &in->header;
    const size_t row_bytes = header_row_bytes(header), most = DIVIDE_UP(READ_BYTES, row_bytes);
    place_level(mipmap, level, mipmap->spool.size, header->width, header->height);
    void *rows = xmalloc(most * row_bytes);
    while (in->rows_read < header->height) {
        const uint32_t count = (uint32_t)MIN(header->height - in->rows_read, most);
        stream_rows(in, rows, count);
        spool_add(&mipmap->spool, rows, count * row_bytes);
    }
    free(rows);
}

void mipmap_row(struct mipmap *mipmap, const struct pixel_format *format, uint32_t level,
                uint32_t row, unsigned char *pixels)
{
    const size_t bytes = mipmap->width[level] * format->bytes;
    spool_read(&mipmap->spool, mipmap->start[level] + row * bytes, pixels, bytes);
}

/* A row is `many` * `few` long: `many` texels of the source, and `few` of the result. */
static void add_row(const texel *texels, size_t many, float weight, light *sums, size_t few)
{
    if (many == 2 * few) {
        for (size_t i = 0; i < few; i++)
            sums[i] += (texel_light(texels[2 * i]) + texel_light(texels[2 * i + 1])) * (weight / 2);
        return;
    }
    const float unit = weight / (float)many;
    for (uint64_t at = 0, from = 0, to = 0; to < few;) {
        const uint64_t end = MIN((from + 1) * few, (to + 1) * many);
        sums[to] += texel_light(texels[from]) * ((float)(end - at) * unit);
        at = end;
        from += end == (from + 1) * few;
        to += end == (to + 1) * many;
    }
}

void mipmap_shrink(struct mipmap *mipmap, const struct pixel_format *format, uint32_t from,
                   uint32_t to, uint32_t width, uint32_t height)
{
    const uint64_t many = mipmap->height[from], start = mipmap->spool.size;
    texel *texels = xcalloc(mipmap->width[from], sizeof *texels);
    light *sums = xcalloc(width, sizeof *sums);
    unsigned char *pixels = xcalloc(MAX(width, mipmap->width[from]), format->bytes);
    for (uint64_t row = 0; row < height; row++) {
        memset(sums, 0, width * sizeof *sums);
        for (uint64_t at = row * many, end; at < (row + 1) * many; at = end) {
            end = MIN((at / height + 1) * height, (row + 1) * many);
            mipmap_row(mipmap, format, from, (uint32_t)(at / height), pixels);
            pixels_decode(format, pixels, mipmap->width[from], texels);
            add_row(texels, mipmap->width[from], (float)(end - at) / (float)many, sums, width);
        }
        pixels_encode(format, sums, width, pixels);
        spool_add(&mipmap->spool, pixels, width * format->bytes);
    }
    place_level(mipmap, to, start, width, height);
    free(texels);
    free(sums);
    free(pixels);
}

void mipmap_free(struct mipmap *mipmap)
{
    spool_free(&mipmap->spool);
    *mipmap = (struct mipmap){0};
}
