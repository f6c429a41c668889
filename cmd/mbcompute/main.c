/* mbcompute: iterate views of the Mandelbrot and Julia sets, and write them as fields. */
#include "cmd/mbcompute/schedule.h"
#include "cmd/mbcompute/steady.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/math/precise.h"
#include "common/pipeline/stage_options.h"
#include "common/stream/header.h"
#include "common/system/spool.h"
#include "common/view/file.h"
#include "common/view/line.h"
#include "common/view/resolve.h"

#include <strings.h>
#include <unistd.h>

/* A view in which mu varies by less is a flat colour, or a bare gradient. */
#define LEAST_DETAIL 0.01

static const struct command command = {
    .name = "mbcompute",
    .usage = "[options] > FIELD",
    .summary = "Compute a view of the Mandelbrot set or a relative, as a field of numbers:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
    .neighbours = stage_options,
};

static struct compute_settings settings = {.channels = DEFAULT_CHANNELS,
                                           .most_limit = MAX_ITERATIONS};
static struct layout layout;
static struct scheduler scheduler;
static struct steady steady;

static void list_kernels(const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (size_t i = 0; kernel_at(i); i++)
        output_format(out, "%s\n", kernel_at(i)->name);
    output_close(out);
}

static void list_formulas(const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (const struct named_formula *named = named_formulas; named->name; named++)
        output_format(out, "%s\n", named->name);
    output_close(out);
}

static bool row_fits(const struct view *view, struct fault *fault)
{
    struct layout settled = layout;
    layout_settle(&settled, view->limit);
    return settings.print_views ||
           header_holds_row(view->width * view->samples, settled.depth, fault);
}

/* With no survey of its own, the field gets those of its film. */
static void write_field(const struct view *view, struct scene *scene, struct survey *survey)
{
    /* An automatic limit may have made mu wider. */
    struct fault fault;
    if (!row_fits(view, &fault))
        die("%s", fault.text);
    scene_ask(scene, &layout, view->limit);
    struct field field = {.layout = scene->layout,
                          .limit = view->limit,
                          .samples = view->samples,
                          .bailout = view_bailout(view),
                          .power = formula_mean_power(&view->formula)};
    if (survey)
        survey_quantiles(survey, &field);
    else
        steady_quantiles(&steady, &field);

    const struct part part = settings.part;
    const uint32_t top = part_top(part, view->height), bottom = part_bottom(part, view->height);
    char *line = view_line(view);
    struct header header = {
        .width = scene->grid.width,
        .height = (bottom - top) * view->samples,
        .comments = part.count ? xformat("view %s\npart %u/%u\n", line, part.number, part.count)
                               : xformat("view %s\n", line)};
    if (!survey && field.surveyed) {
        replace_text(&line, surveys_text(&steady.surveys));
        replace_text(&header.comments, xformat("%ssurveys %s\n", header.comments, line));
    }
    field_describe(&field, &header);
    schedule_frame(&scheduler, scene, &header, top * view->samples);
    header_free(&header);
    free(line);
}

static bool can_be_cut(const struct view *view, struct fault *fault)
{
    return settings.part.count <= view->height ||
           FAIL(fault, "--part: %u rows cannot be cut into %u strips", view->height,
                settings.part.count);
}

/* For the eyes of someone who has typed a view, and would get one flat colour. */
static void warn_if_blank(const struct survey *survey, const struct view *view, bool automatic)
{
    if (settings.views || settings.part.count || progress_choice() == PROGRESS_NEVER ||
        !isatty(STDERR_FILENO))
        return;
    if (!survey->escaped && !automatic)
        warning("nothing here escapes in %u iterations; try -i auto", view->limit);
    else if (!survey->escaped)
        warning("this view seems to be all inside the set; mbfind finds places with detail");
    else if (survey->escaped == SURVEY_POINTS &&
             survey->point[SURVEY_POINTS - 1].mu - survey->point[0].mu < LEAST_DETAIL)
        warning("this view is outside the set and has no detail; mbfind finds places with some");
}

static void compute_view(struct view *view)
{
    static struct view previous;
    static struct survey survey;
    struct scene scene;
    scheduler.film_length = 0;
    scene_from_view(&scene, view);
    survey_start(&survey, scheduler.pool, &scene);

    const bool automatic = !view->limit;
    if (automatic)
        view->limit = following_limit(survey_limit(&survey, settings.most_limit), view, &previous);
    view_free(&previous);
    if (automatic)
        previous = view_copy(view);

    if (settings.print_views) {
        view_write(scheduler.out, view, NULL);
    } else {
        write_field(view, &scene, &survey);
        warn_if_blank(&survey, view, automatic);
    }
    scene_free(&scene);
}

static void compute_steadily(struct view *view)
{
    view->limit = steady_limit(&steady, view);
    if (settings.print_views) {
        view_write(scheduler.out, view, NULL);
        return;
    }
    struct scene scene;
    steady_scene(&steady, &scene, view);
    scheduler.film_length = steady.length;
    write_field(view, &scene, NULL);
    scene_free(&scene);
}

/* Strips that go down a pipe leave the bar to mbzoom, which alone knows when the film is done. */
static bool compute_strip(struct view *strip, struct fault *fault)
{
    if (!steady_for_strip(&steady, strip, fault))
        return false;
    if (progress_choice() == PROGRESS_ON_TERMINAL && output_is_pipe(scheduler.out)) {
        progress_end();
        progress_choose(PROGRESS_NEVER);
    }
    scheduler.frames = MIN(strip->strip, steady.length) - 1;
    compute_steadily(strip);
    return true;
}

/* With --steady, frames wait as lines until all have been seen. */
static struct selection selection;
static struct spool waiting;

static void set_aside(const struct view *view)
{
    char *line = view_line(view);
    const size_t size = strlen(line) + 1;
    spool_add(&waiting, &size, sizeof size);
    spool_add(&waiting, line, size);
    free(line);
    selection_add(&selection, view);
}

static void compute_waiting(void)
{
    steady_for_frames(&steady, &selection);
    struct buffer line = {0};
    size_t size;
    for (uint64_t at = 0; at < waiting.size; at += sizeof size + size) {
        struct view view;
        struct fault fault;
        spool_read(&waiting, at, &size, sizeof size);
        spool_read(&waiting, at + sizeof size, buffer_reserve(&line, size), size);
        if (!view_parse(&view, line.data, NULL, &fault))
            die("%s", fault.text);
        compute_steadily(&view);
        view_free(&view);
    }
    buffer_free(&line);
    spool_free(&waiting);
    selection_free(&selection);
}

static bool take_view(struct view *view, struct fault *fault)
{
    if (view->film)
        return waiting.size ? FAIL(fault, "a strip cannot follow the frames of a --steady film")
                            : compute_strip(view, fault);
    if (settings.steady && settings.views)
        set_aside(view);
    else
        compute_view(view);
    return true;
}

static bool compute_file(const char *path, const struct words *overrides, struct fault *fault)
{
    struct text text;
    if (!text_open(&text, path, fault))
        return false;
    for (struct view view; view_file_next(&text, overrides, &view, fault); view_free(&view)) {
        text.failed =
            !can_be_cut(&view, fault) || !row_fits(&view, fault) || !take_view(&view, fault);
        if (text.failed)
            text_locate(&text, fault);
    }
    text_close(&text);
    if (!text.failed && waiting.size)
        compute_waiting();
    return !text.failed;
}

static void warn_of_idle_options(const struct view_request *request, const struct option_group *own)
{
    view_request_warn(request);
    if (request->given.limit)
        options_warn_idle(own, "--max-iter", "with a limit from -i");
    if (!settings.views)
        options_warn_idle(own, "--steady", "without --views");
    if (settings.print_views)
        options_warn_idle(own, "--channels --kernel --part", "with --print-views");
    if (settings.mode == MODE_SEQ && settings.workers > 1)
        options_warn_idle(own, "-j", "with --mode seq");
}

int main(int argc, char **argv)
{
    static struct view_request request;
    static struct words view_words, own_words;
    const struct option_group groups[] = {
        {.options = view_options, .target = &request, .record = &view_words},
        {.options = compute_options, .target = &settings, .record = &own_words},
        {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();

    if (settings.kernel && !strcasecmp(settings.kernel, "list")) {
        list_kernels(invocation->output);
        return EXIT_SUCCESS;
    }
    if (request.lists_formulas) {
        list_formulas(invocation->output);
        return EXIT_SUCCESS;
    }
    struct fault fault;
    static struct view view;
    scheduler.kernel = kernel_find(settings.kernel, &fault);
    if (!scheduler.kernel || !layout_parse(&layout, settings.channels, &fault) ||
        (!settings.views && !(view_resolve(&view, &request, &fault) && can_be_cut(&view, &fault) &&
                              row_fits(&view, &fault))))
        die_usage("%s", fault.text);
    warn_of_idle_options(&request, &groups[1]);

    scheduler.mode = (enum share_mode)settings.mode;
    scheduler.workers = settings.workers ? settings.workers : pool_cpus();
    scheduler.out = settings.print_views ? output_open(invocation->output, OUTPUT_TEXT)
                                         : pam_output_open(invocation->output);
    schedule_start(&scheduler);
    steady = (struct steady){.pool = scheduler.pool, .most_limit = settings.most_limit};
    const bool done = settings.views ? compute_file(settings.views, &view_words, &fault)
                                     : take_view(&view, &fault);
    schedule_end(&scheduler);
    if (!done)
        die("%s", fault.text);
    output_close(scheduler.out);
    return EXIT_SUCCESS;
}
