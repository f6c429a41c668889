#include "cmd/mbcolor/paint.h"

#include "cmd/mbcolor/frame/chunk.h"
#include "cmd/mbcolor/layer/stack.h"

/* Otherwise each pixel is an entry of the table as it stands. */
static bool mixes_light(const struct frame *frame)
{
    return frame->field.samples > 1 || layers_are_on(frame);
}

void painter_prepare(struct painter *painter)
{
    struct frame *frame = &painter->frame;
    if (frame->method->prepare)
        frame->method->prepare(frame);
    if (!mixes_light(frame)) {
        table_pack(frame->table, painter->picture.maxval);
        return;
    }
    table_linearize(frame->table);
    painter->format.maxval = painter->picture.maxval;
    painter->format.has_alpha = frame->table->has_alpha;
    painter->format.dithered = frame->is_layered && frame->settings->depth == DEPTH_8;
    pixel_format_prepare(&painter->format);
}

/* Chooses colours for up to CHUNK samples, and returns how many. */
static size_t choose(const struct frame *frame, const unsigned char *tuples, size_t count,
                     uint32_t *index)
{
    struct chunk chunk;
    chunk_read(&chunk, frame, tuples, count);
    chunk_choose(&chunk, frame, index);
    return chunk.count;
}

/* Each pixel is stored as eight bytes, of which the next pixel overwrites those too many. */
static unsigned char *put_entries(const struct painter *painter, const unsigned char *tuples,
                                  size_t total, unsigned char *to)
{
    const struct frame *frame = &painter->frame;
    const uint64_t *pixels = frame->table->pixels;
    const size_t pixel_bytes = header_row_bytes(&painter->picture) / painter->picture.width;
    for (size_t done = 0, count; done < total; done += count) {
        uint32_t index[CHUNK];
        count = choose(frame, tuples + done * frame->field.layout.depth, total - done, index);
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++, to += pixel_bytes)
            memcpy(to, &pixels[index[i]], sizeof *pixels);
    }
    return to;
}

/* Takes up to `most` samples off the front of a run. */
static struct run run_take(struct run *run, size_t most, size_t depth)
{
    struct run front = *run;
    front.count = MIN(run->count, most);
    const size_t bytes = front.count * depth;
    *run = (struct run){.tuples = run->tuples + bytes,
                        .above = run->above ? run->above + bytes : NULL,
                        .below = run->below ? run->below + bytes : NULL,
                        .col = run->col + (uint32_t)front.count,
                        .count = run->count - front.count};
    return front;
}

static void add_entries(const struct frame *frame, struct run run, radiance *sums)
{
    const radiance *radiances = frame->table->radiances;
    uint32_t index[CHUNK];
    choose(frame, run.tuples, run.count, index);
    for (size_t i = 0; i < run.count; sums++) {
        radiance sum = *sums;
        for (const size_t end = MIN(i + frame->field.samples, run.count); i < end; i++)
            sum += radiances[index[i]];
        *sums = sum;
    }
}

static void add_layers(const struct frame *frame, struct run run, radiance *sums)
{
    struct surface surface;
    surface.run = run;
    layers_paint(frame, &surface);
    const struct colors *colors = &surface.color;
    for (size_t i = 0; i < run.count; sums++) {
        radiance sum = *sums;
        for (const size_t end = MIN(i + frame->field.samples, run.count); i < end; i++)
            sum += (radiance){colors->r[i], colors->g[i], colors->b[i], colors->alpha[i]};
        *sums = sum;
    }
}

void add_run(const struct painter *painter, struct run run, radiance *sums)
{
    const struct frame *frame = &painter->frame;
    const size_t samples = frame->field.samples, whole_pixels = CHUNK / samples * samples;
    const bool layered = layers_are_on(frame);
    while (run.count) {
        const struct run front = run_take(&run, whole_pixels, frame->field.layout.depth);
        (layered ? add_layers : add_entries)(frame, front, sums + front.col / samples);
    }
}

/* A field that was cut may end in pixels of fewer samples. */
unsigned char *put_means(const struct painter *painter, const radiance *sums, uint32_t y,
                         unsigned char *to)
{
    const struct frame *frame = &painter->frame;
    const uint32_t side = frame->field.samples, rows = MIN(side, frame->height - y * side);
    for (uint32_t x = 0; x < painter->picture.width; x += CHUNK) {
        const struct span span = {
            .x = x, .y = painter->top + y, .count = MIN(painter->picture.width - x, CHUNK)};
        struct colors colors = {0};
        float samples[CHUNK];
        for (uint32_t i = 0; i < span.count; i++) {
            colors_set(&colors, i, sums[x + i]);
            samples[i] = (float)(rows * MIN(side, frame->width - (x + i) * side));
        }
        to = put_pixels(&painter->format, &colors, samples, span, to);
    }
    return to;
}

unsigned char *put_run(const struct painter *painter, struct run run, uint32_t y, unsigned char *to)
{
    if (!mixes_light(&painter->frame))
        return put_entries(painter, run.tuples, run.count, to);
    float samples[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        samples[i] = 1;
    while (run.count) {
        struct surface surface;
        surface.run = run_take(&run, CHUNK, painter->frame.field.layout.depth);
        layers_paint(&painter->frame, &surface);
        const struct span span = {
            .x = surface.run.col, .y = painter->top + y, .count = surface.run.count};
        to = put_pixels(&painter->format, &surface.color, samples, span, to);
    }
    return to;
}

static struct run row_of(const struct band *band, uint32_t row)
{
    const struct frame *frame = &band->painter->frame;
    const size_t stride = (size_t)frame->width * frame->field.layout.depth;
    const unsigned char *tuples = (const unsigned char *)band->tuples.data +
                                  (band->rows_above + row - band->first_row) * stride;
    const bool lit = frame->lights_slopes;
    return (struct run){.tuples = tuples,
                        .above = lit && row > 0 ? tuples - stride : NULL,
                        .below = lit && row + 1 < frame->height ? tuples + stride : NULL,
                        .count = frame->width};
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
        put_entries(painter, (const unsigned char *)band->tuples.data, (size_t)band->rows * width,
                    to);
        return;
    }
    const uint32_t end = band->first_row + band->rows;
    for (uint32_t top = band->first_row; top < end; top += samples) {
        if (samples == 1) {
            to = put_run(painter, row_of(band, top), top, to);
            continue;
        }
        radiance *sums = buffer_reserve(&band->sums, width * sizeof *sums);
        memset(sums, 0, width * sizeof *sums);
        for (uint32_t row = top; row < MIN(top + samples, end); row++)
            add_run(painter, row_of(band, row), sums);
        to = put_means(painter, sums, top / samples, to);
    }
}
