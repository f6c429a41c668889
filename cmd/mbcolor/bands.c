#include "cmd/mbcolor/bands.h"

#include "cmd/mbcolor/piecewise.h"
#include "common/cli/progress.h"
#include "common/system/pool.h"

enum {
    BAND_BYTES = 96 << 10, /* stays in the cache from being read to being painted */
    MOST_BAND_BYTES = 8 << 20,
    MEMORY_BYTES = 32 << 20,
    MOST_WORKERS = 8, /* more could not be fed through one pipe */
};

struct job {
    struct band band;
    struct output *out;
    uint64_t frame;
};

static void paint_job(void *job)
{
    paint_band(&((struct job *)job)->band);
}

static void write_job(void *argument)
{
    const struct job *job = argument;
    const struct band *band = &job->band;
    output_write(job->out, band->pixels.data, band->pixels.length);
    progress_report("rows", job->frame, band->first_row + band->rows, band->painter->frame.height);
}

static void release_job(void *job)
{
    struct band *band = &((struct job *)job)->band;
    buffer_free(&band->tuples);
    buffer_free(&band->pixels);
    buffer_free(&band->sums);
}

static struct pool *open_pool(uint32_t bands, size_t band_bytes)
{
    const unsigned workers = MIN(pool_half_cpus(bands), MOST_WORKERS);
    const size_t jobs = CLAMP(MEMORY_BYTES / 2 / band_bytes, 1, 2 * (size_t)workers - 1);
    return pool_open((struct pool_plan){.workers = (unsigned)MIN(workers, jobs),
                                        .jobs = (unsigned)jobs,
                                        .job_size = sizeof(struct job),
                                        .work = paint_job,
                                        .finish = write_job,
                                        .release = release_job});
}

/* With the slope light a band needs a row more at each end, so it shares two with the band before.
 */
static void read_band(struct band *band, struct stream *in, struct buffer *shared)
{
    const struct frame *frame = &band->painter->frame;
    const size_t stride = (size_t)frame->width * frame->field.layout.depth;
    const bool lit = frame->lights_slopes;
    band->rows_above = lit && band->first_row > 0;
    const uint32_t first = band->first_row - band->rows_above;
    const uint32_t rows = MIN(band->first_row + band->rows + lit, frame->height) - first;
    char *to = buffer_reserve(&band->tuples, rows * stride);

    if (frame->tuples->size) {
        spool_read(frame->tuples, (uint64_t)first * stride, to, rows * stride);
        return;
    }
    const uint32_t kept = in->rows_read - first;
    if (kept)
        memcpy(to, buffer_reserve(shared, 2 * stride), kept * stride);
    stream_rows(in, to + kept * stride, rows - kept);
    if (lit && rows > 1)
        memcpy(buffer_reserve(shared, 2 * stride), to + (rows - 2) * stride, 2 * stride);
}

static void paint_bands(const struct painter *painter, size_t pixel_row_bytes, struct stream *in,
                        struct output *out)
{
    const struct frame *frame = &painter->frame;
    const uint32_t pixel_rows = (uint32_t)MAX(BAND_BYTES / pixel_row_bytes, 1);
    const uint32_t rows = pixel_rows * frame->field.samples;
    struct pool *pool = open_pool(DIVIDE_UP(frame->height, rows), pixel_rows * pixel_row_bytes);
    struct buffer shared = {0};
    for (uint32_t row = 0; row < frame->height; row += rows) {
        struct job *job = pool_next(pool);
        job->out = out;
        job->frame = in->frame;
        job->band.painter = painter;
        job->band.first_row = row;
        job->band.rows = MIN(rows, frame->height - row);
        read_band(&job->band, in, &shared);
        pool_submit(pool);
    }
    pool_close(pool);
    buffer_free(&shared);
}

void paint_picture(struct painter *painter, struct stream *in, struct output *out)
{
    const struct frame *frame = &painter->frame;
    const size_t bytes = (size_t)frame->width * frame->field.layout.depth * frame->field.samples;
    painter_prepare(painter);
    header_write(out, &painter->picture);
    if (bytes > MOST_BAND_BYTES)
        paint_piecewise(painter, in, out);
    else
        paint_bands(painter, bytes, in, out);
    output_flush(out);
}

void paint_frame(struct painter *painter, struct stream *in, struct output *out)
{
    struct frame *frame = &painter->frame;
    struct spool spool = {0};
    frame->tuples = &spool;
    if (frame->method->needs_whole_frame && !frame->film_fit)
        spool_samples(&spool, in, (uint64_t)header_row_bytes(&in->header) * frame->height);
    paint_picture(painter, in, out);
    spool_free(&spool);
    frame->tuples = NULL;
}
