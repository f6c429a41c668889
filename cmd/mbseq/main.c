/* mbseq: print the view lines of an animation. */
#include "cmd/mbseq/between.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/math/precise.h"
#include "common/view/file.h"
#include "common/view/line.h"
#include "common/view/request.h"

#include <string.h>

static const struct command command = {
    .name = "mbseq",
    .usage = "[view options] --to 'VIEW LINE' [-n N]",
    .summary = "Print a view line for each frame of an animation:\n"
               "    mbseq -w 320 --to '-x -0.7435 -y 0.1315 -r 0.002' |\n"
               "        mbcompute --views - | mbcolor | mbencode -o zoom.gif",
};

static struct settings {
    const char *to;
    uint32_t frames;
} settings = {.to = "", .frames = 100};

static const struct option options[] = {
    {"--to", "LINE", "the view options that differ in the last frame", option_text,
     .offset = offsetof(struct settings, to)},
    {"-n, --frames", "N", "how many frames (100)", option_whole,
     .offset = offsetof(struct settings, frames), .min = 1, .max = 1e9},
    {0},
};

/* Reads `line`, which it frees, and then `more`; or dies with `place` before the cause. */
static struct view parse(char *line, const struct words *more, const char *place)
{
    struct fault fault;
    struct view view;
    if (!view_parse(&view, line, more, &fault))
        die_usage("%s%s", place, fault.text);
    free(line);
    return view;
}

static void add_size(struct words *words, const struct view *view, uint32_t samples)
{
    char *size = xformat("-w %u -h %u --scale 1 -s %u", view->width, view->height, samples);
    struct fault unused;
    words_split(words, size, &unused);
    free(size);
}

/* Frames cannot differ in size. It is that of the arguments or, if they give none, that of --to. */
static void find_ends(struct view *first, struct view *last, const struct view_request *request,
                      const struct words *given)
{
    struct words to = {0}, size = {0};
    struct fault fault;
    const char *second_line = strchr(settings.to, '\n');
    if (second_line && strchr(settings.to, '#') && second_line[strspn(second_line, " \t\r\n")])
        die_usage("--to: expected one view line, and there are more; try tail -n 1");
    if (!words_split(&to, settings.to, &fault))
        die_usage("--to: %s", fault.text);
    struct view start = parse(words_join(given), NULL, "");
    struct view end = parse(words_join(given), &to, "--to: ");

    const bool sized =
        request->given.width || request->given.height || request->bounds[0] || request->scale > 0;
    add_size(&size, sized ? &start : &end, request->given.samples ? start.samples : end.samples);
    words_add_all(&to, &size);
    *first = sized ? view_copy(&start) : parse(words_join(given), &size, "");
    *last = parse(view_line(first), &to, "--to: ");
    first->samples = last->samples;

    view_free(&start);
    view_free(&end);
    words_free(&to);
    words_free(&size);
}

int main(int argc, char **argv)
{
    static struct view_request request;
    static struct words given;
    const struct option_group groups[] = {
        {.options = options, .target = &settings},
        {.options = view_options, .target = &request, .record = &given},
        {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();

    struct view first, last;
    find_ends(&first, &last, &request, &given);
    if (!first.julia_re && last.julia_re)
        die_usage("--to: there is no way from the Mandelbrot set to a Julia set; give -J for the "
                  "first frame too");
    if (last.limit && !first.limit)
        first.limit = MIN(last.limit, LEAST_AUTOMATIC_LIMIT);

    struct output *out = output_open(invocation->output, OUTPUT_TEXT);
    const uint32_t steps = settings.frames - 1;
    for (uint32_t step = 0; step <= steps; step++) {
        struct view view = step == 0       ? view_copy(&first)
                           : step == steps ? view_copy(&last)
                                           : view_between(&first, &last, step, steps);
        view_write(out, &view, NULL);
        view_free(&view);
    }
    output_close(out);
    view_free(&first);
    view_free(&last);
    return EXIT_SUCCESS;
}
