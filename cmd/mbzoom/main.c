/* mbzoom: make the frames of a zoom from its coloured strips. */
#include "cmd/mbzoom/resample.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/math/precise.h"
#include "common/stream/comments.h"
#include "common/view/between.h"
#include "common/view/line.h"

#include <string.h>

static const struct command command = {
    .name = "mbzoom",
    .usage = "[options] [STRIPS...] > FRAMES",
    .summary = "Make the frames of a zoom from its coloured strips:\n"
               "    mbseq --strips -n 600 --to '-x 0 -y 1 -r 1e-6' | mbcompute --views - |\n"
               "        mbcolor | mbzoom | mbencode -o zoom.mp4\n"
               "The options of mbseq are needed only if a stage drops the strips' comments.",
    .max_operands = SIZE_MAX,
};

static uint32_t workers;

static const struct option options[] = {
    {"-j, --workers", "N", "threads (as many as we have CPUs)", option_whole, .offset = 0, .min = 1,
     .max = MAX_WORKERS},
    {0},
};

static struct reader reader;
static struct window window;
static struct output *out;
static uint32_t frames_drawn;

/* One frame is written while the next is drawn. */
static struct shot shot;
static struct header waiting;
static unsigned char *waiting_pixels;

/* Strips count too, since the first frame needs a dozen of them. */
static void report_progress(void)
{
    const uint64_t frames = reader.film.frames, strips = reader.strips.count;
    progress_report("film", 0, frames_drawn * strips + window.arrived * frames,
                    2 * frames * strips);
}

/* A frame's last byte is held back until the next frame, or the end. So if we fail or are killed,
 * the stream is cut short, and mbencode does not take it for a shorter film. */
static unsigned char held_byte;
static size_t held_count;

static void write_waiting(void)
{
    if (!waiting.comments)
        return;
    const size_t last = header_row_bytes(&waiting) * waiting.height - 1;
    output_write(out, &held_byte, held_count);
    header_write(out, &waiting);
    output_write(out, waiting_pixels, last);
    output_flush(out);
    held_byte = waiting_pixels[last];
    held_count = 1;
}

static void run_task(void *context, size_t task)
{
    (void)context;
    if (task == 0)
        write_waiting();
    else
        resample_band(&shot, task - 1);
}

/* Returns the comments of a frame, to free. Its view has what mbcompute did to the strips. */
static char *frame_comments(struct view view)
{
    const struct view *strip = &reader.first_view;
    if (strip->film) {
        view.limit = strip->limit;
        view.samples = strip->samples;
        view.threshold = strip->threshold;
        view.formula = strip->formula;
        view.julia_re = strip->julia_re;
        view.julia_im = strip->julia_im;
    }
    char *line = view_line(&view), *color = comments_find(reader.first.comments, "color");
    char *comments =
        color ? xformat("view %s\ncolor %s\n", line, color) : xformat("view %s\n", line);
    free(line);
    free(color);
    return comments;
}

static void draw_frame(struct pool *pool, const struct view *view)
{
    const struct strips *strips = &reader.strips;
    const double octaves = view_octaves(strips->wide, view);
    const struct screen_point target = view_locate(view, strips->narrow);
    shot.target_col = (view->width - 1) / 2.0 + target.right;
    shot.target_row = (view->height - 1) / 2.0 + target.down;
    shot.turns = (strips->narrow->rotate - view->rotate) / (view->axis_down ? -360 : 360);
    window_move(&window, CLAMP(octaves, 0, strips->octaves), pool, report_progress);
    pool_each(pool, 1 + DIVIDE_UP(view->height, BAND_ROWS), run_task, NULL);

    unsigned char *drawn = shot.pixels;
    shot.pixels = waiting_pixels;
    waiting_pixels = drawn;
    replace_text(&waiting.comments, frame_comments(*view));
}

static void draw_film(void)
{
    const struct view *first = &reader.film.first;
    waiting = reader.first;
    waiting.width = first->width;
    waiting.height = first->height;
    waiting.comments = NULL;
    waiting_pixels = xcalloc(waiting.height, header_row_bytes(&waiting));
    shot = (struct shot){.window = &window,
                         .width = first->width,
                         .height = first->height,
                         .pixels = xcalloc(waiting.height, header_row_bytes(&waiting))};

    struct pool *pool = pool_open((struct pool_plan){.workers = workers ? workers : pool_cpus()});
    while (frames_drawn < reader.film.frames) {
        struct view view = film_frame(&reader.film, frames_drawn);
        draw_frame(pool, &view);
        view_free(&view);
        frames_drawn++;
        report_progress();
    }
    pool_close(pool);
}

int main(int argc, char **argv)
{
    static struct film_request request;
    static struct view_request view_request;
    static struct words given;
    const struct option_group groups[] = {
        {.options = options, .target = &workers},
        {.options = film_options, .target = &request},
        {.options = view_options, .target = &view_request, .record = &given},
        {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();
    view_request_hush();

    struct film film;
    struct fault fault;
    if (!request.to && (given.count || request.frames || request.pace > 0 || request.ease))
        die_usage("the strips name their film; give mbzoom all of mbseq's options, or none");
    if (request.to && !film_resolve(&film, &request, &given, &fault))
        die_usage("%s", fault.text);

    out = pam_output_open(invocation->output);
    static char dash[] = "-", *standard_input[] = {dash, NULL};
    reader_open(&reader, invocation->operands.count ? invocation->operands.word : standard_input,
                request.to ? &film : NULL);
    window_open(&window, &reader);
    draw_film();
    window_close(&window);
    report_progress();
    reader_close(&reader);
    write_waiting();
    output_write(out, &held_byte, held_count);
    progress_end();
    output_close(out);
    return EXIT_SUCCESS;
}
