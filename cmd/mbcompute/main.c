/* mbcompute: iterate views of the Mandelbrot and Julia sets, and write them as fields. */
#include "cmd/mbcompute/render.h"
#include "cmd/mbcompute/survey.h"
#include "common/alloc.h"
#include "common/command.h"
#include "common/die.h"
#include "common/precise.h"
#include "common/view_file.h"

#include <strings.h>

static const struct command command = {
    .name = "mbcompute",
    .usage = "[options] > FIELD",
    .summary = "Compute a view of the Mandelbrot set or a Julia set, as a field of numbers:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
};

static struct compute_settings settings = {.channels = DEFAULT_CHANNELS};
static struct layout layout;
static struct renderer renderer;

static void list_kernels(const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (size_t i = 0; kernel_at(i); i++)
        output_format(out, "%s\n", kernel_at(i)->name);
    output_close(out);
}

static bool compute_view(struct view *view, struct fault *fault)
{
    struct scene scene;
    if (!scene_from_view(&scene, view, fault))
        return false;
    if (!view->limit)
        view->limit = survey_limit(renderer.pool, &scene);
    scene_ask(&scene, &layout, view->limit);

    struct field field = {scene.layout, view->limit, view->samples, .bailout = view_bailout(view)};
    survey_quantiles(renderer.pool, &scene, &field);

    char *line = view_line(view);
    struct header header = {scene.grid.width, scene.grid.height,
                            .notes = xformat("view %s\n", line)};
    field_describe(&field, &header);
    render_frame(&renderer, &scene, &header);
    header_free(&header);
    free(line);
    return true;
}

static bool compute_file(const char *path, const struct words *overrides, struct fault *fault)
{
    struct text text;
    if (!text_open(&text, path, fault))
        return false;
    for (struct view view; view_file_next(&text, overrides, &view, fault); view_free(&view))
        if (!compute_view(&view, fault)) {
            text_locate(&text, fault);
            text.failed = true;
        }
    text_close(&text);
    return !text.failed;
}

int main(int argc, char **argv)
{
    static struct view_request request;
    static struct words view_words;
    const struct option_group groups[] = {
        {view_options, &request, &view_words}, {compute_options, &settings, NULL}, {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();

    if (settings.kernel && !strcasecmp(settings.kernel, "list")) {
        list_kernels(invocation->output);
        return EXIT_SUCCESS;
    }
    struct fault fault;
    struct view view;
    renderer.kernel = kernel_find(settings.kernel, &fault);
    if (!renderer.kernel || !layout_parse(&layout, settings.channels, &fault) ||
        (!settings.views && !view_resolve(&view, &request, &fault)))
        die_usage("%s", fault.text);

    renderer.mode = (enum share_mode)settings.mode;
    renderer.workers = settings.workers ? settings.workers : pool_cpus();
    if (renderer.mode == MODE_SEQ)
        renderer.workers = 1;
    renderer.out = output_open(invocation->output, OUTPUT_BINARY);

    render_start(&renderer);
    const bool done = settings.views ? compute_file(settings.views, &view_words, &fault)
                                     : compute_view(&view, &fault);
    render_end(&renderer);
    if (!done)
        die("%s", fault.text);
    output_close(renderer.out);
    if (!settings.views)
        view_free(&view);
    return EXIT_SUCCESS;
}
