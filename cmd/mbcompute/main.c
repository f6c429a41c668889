/* mbcompute: iterate views of the Mandelbrot and Julia sets, and write them as fields. */
#include "cmd/mbcompute/film/film.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/command.h"
#include "common/math/precise.h"
#include "common/pipeline/stage_options.h"
#include "common/view/file.h"
#include "common/view/resolve.h"

#include <stdlib.h>
#include <strings.h>

static const struct command command = {
    .name = "mbcompute",
    .usage = "[options] > FIELD",
    .summary = "Compute a view of the Mandelbrot set or a relative, as a field of numbers:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
    .neighbours = stage_options,
};

static const char *kernel_name(size_t position)
{
    return kernel_at(position) ? kernel_at(position)->name : NULL;
}

static int list(const char *(*name_at)(size_t), const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (size_t i = 0; name_at(i); i++)
        output_format(out, "%s\n", name_at(i));
    output_close(out);
    return EXIT_SUCCESS;
}

static void warn_of_idle_options(const struct view_request *request, const struct option_group *own)
{
    const struct compute_settings *settings = own->target;
    view_request_warn(request);
    if (request->given.limit)
        options_warn_idle(own, "--max-iter", "with a limit from -i");
    if (!settings->views)
        options_warn_idle(own, "--steady", "without --views");
    if (settings->print_views)
        options_warn_idle(own, "--channels --kernel --part", "with --print-views");
    if (settings->mode == MODE_SEQ && settings->workers > 1)
        options_warn_idle(own, "-j", "with --mode seq");
}

static bool compute(struct filming *film, struct view *view, struct fault *fault)
{
    struct frames *frames = film->frames;
    if (view->film)
        return film_add_strip(film, view, fault);
    if (frames->settings.steady && frames->settings.views)
        film_add_frame(film, view);
    else
        frame_compute(frames, view);
    return true;
}

static bool compute_file(struct filming *film, const struct words *overrides, struct fault *fault)
{
    struct text text;
    if (!text_open(&text, film->frames->settings.views, fault))
        return false;
    for (struct view view; view_file_next(&text, overrides, &view, fault); view_free(&view)) {
        text.failed =
            !frame_is_possible(film->frames, &view, fault) || !compute(film, &view, fault);
        if (text.failed)
            text_locate(&text, fault);
    }
    text_close(&text);
    if (!text.failed)
        film_finish(film);
    return !text.failed;
}

int main(int argc, char **argv)
{
    static struct frames frames = {
        .settings = {.channels = DEFAULT_CHANNELS, .most_limit = MAX_U32_ITERATIONS}};
    static struct view_request request;
    static struct words view_words, own_words;
    const struct compute_settings *settings = &frames.settings;
    const struct option_group groups[] = {
        {.options = view_options, .target = &request, .record = &view_words},
        {.options = compute_options, .target = &frames.settings, .record = &own_words},
        {0}};
    const char *path = command_start(&command, groups, argc, argv)->output;
    precise_setup();
    if (settings->kernel && !strcasecmp(settings->kernel, "list"))
        return list(kernel_name, path);
    if (request.lists_formulas)
        return list(formula_name, path);

    static struct view view;
    struct fault fault;
    if (!frames_prepare(&frames, &fault) ||
        (!settings->views &&
         !(view_resolve(&view, &request, &fault) && frame_is_possible(&frames, &view, &fault))))
        die_usage("%s", fault.text);
    warn_of_idle_options(&request, &groups[1]);

    static struct filming film;
    frames_start(&frames, path);
    film_start(&film, &frames);
    const bool done =
        settings->views ? compute_file(&film, &view_words, &fault) : compute(&film, &view, &fault);
    schedule_end(&frames.scheduler);
    orbit_set_forget_last();
    if (!done)
        die("%s", fault.text);
    output_close(frames.scheduler.out);
    return EXIT_SUCCESS;
}
