#include "cmd/mbencode/png/png_data.h"

#include "cmd/mbencode/png/deflate.h"
#include "cmd/mbencode/png/filter.h"
#include "common/system/pool.h"

#include <arpa/inet.h>
#include <string.h>
#include <zlib.h>

enum { BAND_BYTES = 128 << 10, MEMORY_BYTES = 40 << 20, FAST_LEVEL = 1, THOROUGH_LEVEL = 4 };

struct frame {
    size_t row_bytes, pixel_bytes;
    uint32_t level, checksum;
    void (*emit)(const void *data, size_t size);
};

struct band {
    struct frame *frame;
    uint32_t rows, checksum;
    bool first, last;
    struct buffer pixels; /* the row above, then the band's own, then room to filter them */
    struct buffer deflated;
    struct deflater deflater;
};

static size_t filtered_bytes(const struct band *band)
{
    return band->rows * (band->frame->row_bytes + 1);
}

/* From the last row up, each takes the place of the one below, which is no longer needed. */
static unsigned char *filter_band(struct band *band)
{
    const struct frame *frame = band->frame;
    const size_t stride = frame->row_bytes;
    unsigned char *above = (unsigned char *)band->pixels.data, *filtered = above + 2 * stride;
    for (uint32_t row = band->rows; row--;)
        filter_row(filtered + row * (stride + 1), above + (row + 1) * stride, above + row * stride,
                   stride, frame->pixel_bytes, frame->level >= THOROUGH_LEVEL);
    return filtered;
}

static void compress_band(void *job)
{
    struct band *band = job;
    unsigned char *filtered = filter_band(band);

    static const unsigned char zlib_header[] = {0x78, 0x01};
    band->deflated.length = 0;
    if (band->first)
        buffer_add(&band->deflated, zlib_header, sizeof zlib_header);
    band->checksum = deflate_band(&band->deflater, filtered, filtered_bytes(band),
                                  band->frame->level, &band->deflated);
}

static void emit_band(void *job)
{
    struct band *band = job;
    struct frame *frame = band->frame;
    frame->checksum =
        (uint32_t)adler32_combine(frame->checksum, band->checksum, (z_off_t)filtered_bytes(band));
    if (band->last) {
        static const unsigned char empty_final_block[] = {0x03, 0x00};
        const uint32_t checksum = htonl(frame->checksum);
        buffer_add(&band->deflated, empty_final_block, sizeof empty_final_block);
        buffer_add(&band->deflated, &checksum, sizeof checksum);
    }
    frame->emit(band->deflated.data, band->deflated.length);
}

static void release_band(void *job)
{
    struct band *band = job;
    buffer_free(&band->pixels);
    buffer_free(&band->deflated);
    deflater_free(&band->deflater);
}

/* At the fast level the other stages need the CPUs more than we do. */
static struct pool *open_pool(uint32_t bands, size_t band_bytes, uint32_t level)
{
    const unsigned workers = level > FAST_LEVEL ? pool_cpus() : pool_half_cpus(bands);
    const size_t jobs = CLAMP(MEMORY_BYTES / (4 * band_bytes), 1, 2 * (size_t)workers - 1);
    return pool_open((struct pool_plan){.workers = (unsigned)MIN(workers, jobs),
                                        .jobs = (unsigned)jobs,
                                        .job_size = sizeof(struct band),
                                        .work = compress_band,
                                        .finish = emit_band,
                                        .release = release_band});
}

void png_data(struct picture *picture, struct pixel_form form, uint32_t level,
              void (*emit)(const void *data, size_t size))
{
    const size_t stride = picture->width * pixel_bytes(form);
    const uint32_t band_rows = (uint32_t)DIVIDE_UP(BAND_BYTES, stride);
    struct frame frame = {.row_bytes = stride,
                          .pixel_bytes = pixel_bytes(form),
                          .level = level,
                          .checksum = 1,
                          .emit = emit};
    struct pool *pool = open_pool(DIVIDE_UP(picture->height, band_rows), band_rows * stride, level);

    struct buffer above = {0};
    memset(buffer_reserve(&above, stride), 0, stride);
    for (uint32_t row = 0; row < picture->height; row += band_rows) {
        struct band *band = pool_next(pool);
        band->frame = &frame;
        band->rows = MIN(band_rows, picture->height - row);
        band->first = row == 0;
        band->last = row + band->rows == picture->height;
        unsigned char *pixels = buffer_reserve(&band->pixels, 2 * stride + filtered_bytes(band));
        memcpy(pixels, above.data, stride);
        picture_rows(picture, form, pixels + stride, band->rows);
        memcpy(above.data, pixels + band->rows * stride, stride);
        pool_submit(pool);
    }
    pool_close(pool);
    buffer_free(&above);
}
