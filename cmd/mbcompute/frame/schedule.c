#include "cmd/mbcompute/frame/schedule.h"

#include "cmd/mbcompute/deep/blocks.h"
#include "common/base/alloc.h"
#include "common/cli/progress.h"

enum {
    JOBS_PER_WORKER = 3,
    LEAST_BANDS_PER_WORKER = 32,
    LEAST_BAND = 1 << 11,
    USUAL_BAND = 1 << 14, /* samples; their tuples stay in the cache until they are written */
    LARGEST_BAND = 1 << 16,
};

/* The last band of a frame frees it. */
struct frame {
    const struct scheduler *scheduler;
    struct scene scene;
    struct buffer header;
    uint64_t number, first, end; /* the samples to write */
    uint64_t film_length;
};

struct band {
    struct frame *frame;
    uint64_t first;
    size_t count;
    struct buffer tuples;
};

static void compute_band(void *job)
{
    struct band *band = job;
    const struct frame *frame = band->frame;
    kernel_run(frame->scheduler->kernel, &frame->scene, band->first, band->count,
               buffer_reserve(&band->tuples, band->count * frame->scene.layout.depth));
}

static void report_progress(const struct frame *frame, uint64_t end)
{
    enum { STEPS = 1024 };
    const uint64_t done = end - frame->first, all = frame->end - frame->first;
    if (frame->film_length)
        progress_report("film", 0, (frame->number - 1) * STEPS + done * STEPS / all,
                        frame->film_length * STEPS);
    else
        progress_report("samples", frame->number, done, all);
}

static void write_band(void *job)
{
    const struct band *band = job;
    struct frame *frame = band->frame;
    struct output *out = frame->scheduler->out;
    const uint64_t end = band->first + band->count;

    if (band->first == frame->first)
        output_write(out, frame->header.data, frame->header.length);
    output_write(out, band->tuples.data, band->count * frame->scene.layout.depth);
    report_progress(frame, end);
    if (end == frame->end) {
        output_flush(out);
        scene_free(&frame->scene);
        buffer_free(&frame->header);
        free(frame);
    }
}

static void release_band(void *job)
{
    buffer_free(&((struct band *)job)->tuples);
}

/* At the end of a band its last few samples run in nearly empty vectors, for up to the limit.
 * So bands grow with the limit, as far as sharing out the work allows. */
static size_t band_size(const struct scheduler *scheduler, const struct frame *frame)
{
    const uint64_t width = frame->scene.grid.width;
    if (frame->scene.orbits)
        return scheduler->mode == MODE_ROW ? DIVIDE_UP(width, BLOCK_SAMPLES) * BLOCK_SAMPLES
                                           : BLOCK_SAMPLES;
    if (scheduler->mode == MODE_PIXEL)
        return scheduler->kernel->width;
    if (scheduler->mode == MODE_ROW)
        return width;

    const uint64_t share =
        (frame->end - frame->first) / scheduler->workers / LEAST_BANDS_PER_WORKER;
    const uint64_t wanted = CLAMP(4 * frame->scene.limit, USUAL_BAND, LARGEST_BAND);
    const uint64_t size = CLAMP(share, LEAST_BAND, wanted);
    return size < width ? size : size / width * width;
}

void schedule_start(struct scheduler *scheduler)
{
    if (scheduler->mode == MODE_SEQ)
        scheduler->workers = 1;
    const unsigned jobs = scheduler->workers > 1 ? scheduler->workers * JOBS_PER_WORKER : 1;
    scheduler->pool = pool_open((struct pool_plan){.workers = scheduler->workers,
                                                   .jobs = jobs,
                                                   .job_size = sizeof(struct band),
                                                   .work = compute_band,
                                                   .finish = write_band,
                                                   .release = release_band});
}

void schedule_frame(struct scheduler *scheduler, const struct scene *scene,
                    const struct header *header, uint32_t top)
{
    uint64_t first = (uint64_t)top * header->width;
    const uint64_t end = first + (uint64_t)header->width * header->height;
    struct frame *frame = xmalloc(sizeof *frame);
    *frame = (struct frame){.scheduler = scheduler,
                            .scene = *scene,
                            .number = ++scheduler->frames,
                            .film_length = scheduler->film_length,
                            .first = first,
                            .end = end};
    orbit_set_hold(scene->orbits);
    header_format(&frame->header, header);

    const size_t size = band_size(scheduler, frame);
    do {
        struct band *band = pool_next(scheduler->pool);
        band->frame = frame;
        band->first = first;
        band->count = MIN(size - first % size, end - first);
        first += band->count;
        pool_submit(scheduler->pool);
    } while (first < end);
}

void schedule_end(struct scheduler *scheduler)
{
    pool_close(scheduler->pool);
    progress_end();
}
