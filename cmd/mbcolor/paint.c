#include "cmd/mbcolor/paint.h"

#include "cmd/mbcolor/chunk.h"
#include "cmd/mbcolor/layer/slope_light.h"

static bool is_lit(const struct frame *frame)
{
    return !isnan(frame->settings->light);
}

/* Otherwise each pixel is an entry of the table as it stands. */
static bool mixes_light(const struct frame *frame)
{
    return frame->field.samples > 1 || is_lit(frame);
}

void painter_prepare(struct painter *painter)
{
    struct frame *frame = &painter->frame;
    if (painter->method->prepare)
        painter->method->prepare(frame);
    if (!mixes_light(frame)) {
        table_pack(frame->table, painter->picture.maxval);
        return;
    }
    table_linearize(frame->table);
    struct curve *curve = &painter->to_srgb;
    if (!curve->value) {
        curve_make(curve, 0x1p-24, 1, 7);
        for (uint32_t i = 0; i <= curve->pieces; i++)
            curve->value[i] = (float)linear_to_srgb(curve_knot(curve, i));
    }
}

/* Chooses colours for up to CHUNK samples, and returns how many. */
static size_t choose(const struct painter *painter, const unsigned char *tuples, size_t count,
                     uint32_t *index)
{
    struct chunk chunk;
    chunk_read(&chunk, &painter->frame, tuples, count);
    uint32_t escaped[CHUNK], any = 0;
    for (size_t i = 0; i < CHUNK; i++)
        any |= escaped[i] = (float)chunk.mu[i] < INFINITY ? UINT32_MAX : 0;
    memset(index, 0, CHUNK * sizeof *index);
    if (any)
        painter->method->choose(&painter->frame, &chunk, index);
    _Static_assert(INSIDE_INDEX == 0, "the mask makes it");
    for (size_t i = 0; i < CHUNK; i++)
        index[i] &= escaped[i];
    return chunk.count;
}

/* Each pixel is stored as eight bytes, of which the next pixel overwrites those too many. */
static void copy_pixels(const struct band *band, unsigned char *to, size_t pixel_bytes)
{
    const struct frame *frame = &band->painter->frame;
    const uint64_t *pixels = frame->table->pixels;
    const unsigned char *tuples = (const unsigned char *)band->tuples.data;
    const size_t total = (size_t)band->rows * frame->width;
    for (size_t done = 0, count; done < total; done += count) {
        uint32_t index[CHUNK];
        count =
            choose(band->painter, tuples + done * frame->field.layout.depth, total - done, index);
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++, to += pixel_bytes)
            memcpy(to, &pixels[index[i]], sizeof *pixels);
    }
}

/* Adds a row of the band's samples to the sums of their pixels. */
static void add_row(const struct band *band, uint32_t row, radiance *sums)
{
    const struct frame *frame = &band->painter->frame;
    const size_t depth = frame->field.layout.depth, stride = frame->width * depth;
    const unsigned char *tuples =
        (const unsigned char *)band->tuples.data + (band->rows_above + row) * stride;
    const bool top = band->first_row + row == 0, last = band->first_row + row + 1 == frame->height;
    const radiance *radiances = frame->table->radiances;
    const size_t samples = frame->field.samples, whole_pixels = CHUNK / samples * samples;

    for (size_t col = 0, count; col < frame->width; col += count) {
        uint32_t index[CHUNK];
        float brightness[CHUNK];
        count = choose(band->painter, tuples + col * depth, MIN(frame->width - col, whole_pixels),
                       index);
        const bool lit = is_lit(frame);
        if (lit) {
            const unsigned char *rows[] = {top ? tuples : tuples - stride, tuples,
                                           last ? tuples : tuples + stride};
            light_samples(frame, rows, col, count, brightness);
        }
        for (size_t i = 0; i < count; sums++) {
            radiance sum = *sums;
            for (const size_t end = MIN(i + samples, count); i < end; i++) {
                const float gain = lit ? brightness[i] : 1;
                sum += radiances[index[i]] * (radiance){gain, gain, gain, 1};
            }
            *sums = sum;
        }
    }
}

/* A field that was cut may end in pixels of fewer samples. */
static unsigned char *put_means(const struct painter *painter, const radiance *sums, uint32_t rows,
                                unsigned char *to)
{
    const uint32_t samples = painter->frame.field.samples, maxval = painter->picture.maxval;
    for (uint32_t x = 0; x < painter->picture.width; x++) {
        const float cover = sums[x][3];
        const radiance mean = sums[x] * (cover > 0 ? 1 / cover : 0);
        for (int i = 0; i < 3; i++)
            to = put_level(to, curve_at(&painter->to_srgb, mean[i]), maxval);
        if (painter->frame.table->has_alpha) {
            const uint32_t count = rows * MIN(samples, painter->frame.width - x * samples);
            to = put_level(to, (double)cover / count, maxval);
        }
    }
    return to;
}

void paint_band(struct band *band)
{
    const struct painter *painter = band->painter;
    const uint32_t samples = painter->frame.field.samples, width = painter->picture.width;
    const size_t row_bytes = header_row_bytes(&painter->picture);
    const size_t bytes = DIVIDE_UP(band->rows, samples) * row_bytes;
    unsigned char *to = buffer_reserve(&band->pixels, bytes + sizeof(uint64_t));
    band->pixels.length = bytes;

    if (!mixes_light(&painter->frame)) {
        copy_pixels(band, to, row_bytes / width);
        return;
    }
    radiance *sums = buffer_reserve(&band->sums, width * sizeof *sums);
    for (uint32_t top = 0; top < band->rows; top += samples) {
        const uint32_t rows = MIN(samples, band->rows - top);
        memset(sums, 0, width * sizeof *sums);
        for (uint32_t row = top; row < top + rows; row++)
            add_row(band, row, sums);
        to = put_means(painter, sums, rows, to);
    }
}
