#include "cmd/mbcolor/piecewise.h"

#include "common/base/alloc.h"
#include "common/cli/progress.h"

enum { PIECE_PIXELS = 512, SPOOLED_BYTES = 64 << 10 };

struct reader {
    const struct frame *frame;
    struct stream *in;
    bool lit;
    struct spool rows[3]; /* for the slope light: the last three, by their number modulo 3 */
    struct buffer pieces[3];
};

void spool_samples(struct spool *spool, struct stream *in, uint64_t bytes)
{
    char piece[SPOOLED_BYTES];
    for (size_t size; bytes; bytes -= size) {
        size = MIN(bytes, sizeof piece);
        stream_bytes(in, piece, size);
        spool_add(spool, piece, size);
    }
}

/* Returns the tuples from column `col`, which those beside them surround if the light needs it. */
static const unsigned char *read_piece(struct reader *reader, uint32_t row, uint32_t col,
                                       size_t count)
{
    const struct frame *frame = reader->frame;
    const size_t depth = frame->field.layout.depth, before = reader->lit && col > 0;
    const size_t first = col - before, end = MIN(col + count + reader->lit, frame->width);
    const size_t size = (end - first) * depth;
    unsigned char *piece = buffer_reserve(&reader->pieces[row % 3], size);
    if (frame->tuples->size)
        spool_read(frame->tuples, ((uint64_t)row * frame->width + first) * depth, piece, size);
    else if (reader->lit)
        spool_read(&reader->rows[row % 3], first * depth, piece, size);
    else
        stream_bytes(reader->in, piece, size);
    return piece + before * depth;
}

/* The samples go to the sums, or straight to the pixels if each has only one. */
static void paint_row(const struct painter *painter, struct reader *reader, uint32_t row,
                      radiance *sums, unsigned char *pixels)
{
    const struct frame *frame = reader->frame;
    struct stream *in = reader->in;
    while (reader->lit && in->rows_read < MIN(row + 2, frame->height)) {
        struct spool *oldest = &reader->rows[in->rows_read % 3];
        spool_free(oldest);
        spool_samples(oldest, in, header_row_bytes(&in->header));
    }
    const uint32_t most = PIECE_PIXELS * frame->field.samples;
    for (uint32_t col = 0; col < frame->width; col += most) {
        struct run run = {.col = col, .count = MIN(frame->width - col, most)};
        run.tuples = read_piece(reader, row, col, run.count);
        if (reader->lit && row > 0)
            run.above = read_piece(reader, row - 1, col, run.count);
        if (reader->lit && row + 1 < frame->height)
            run.below = read_piece(reader, row + 1, col, run.count);
        if (frame->field.samples > 1)
            add_run(painter, run, sums);
        else
            pixels = put_run(painter, run, row, pixels);
    }
}

void paint_piecewise(const struct painter *painter, struct stream *in, struct output *out)
{
    const struct frame *frame = &painter->frame;
    const struct header *picture = &painter->picture;
    struct reader reader = {.frame = frame, .in = in, .lit = frame->lights_slopes};
    radiance *sums = xcalloc(picture->width, sizeof *sums);
    unsigned char *pixels = xcalloc(header_row_bytes(picture) + sizeof(uint64_t), 1);
    for (uint32_t y = 0, row = 0; y < picture->height; y++) {
        memset(sums, 0, picture->width * sizeof *sums);
        for (; row < MIN((y + 1) * frame->field.samples, frame->height); row++) {
            paint_row(painter, &reader, row, sums, pixels);
            progress_report("rows", in->frame, row + 1, frame->height);
        }
        if (frame->field.samples > 1)
            put_means(painter, sums, y, pixels);
        output_write(out, pixels, header_row_bytes(picture));
    }
    for (size_t i = 0; i < LENGTH(reader.rows); i++) {
        spool_free(&reader.rows[i]);
        buffer_free(&reader.pieces[i]);
    }
    free(pixels);
    free(sums);
}
