/* mbfind: find the small copies of a set in a view, and print a view of each. */
#include "cmd/mbfind/dive.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/text/number.h"
#include "common/view/file.h"
#include "common/view/resolve.h"

enum { EFFORT = 40000000, USUAL_COUNT = 10 };

static const struct command command = {
    .name = "mbfind",
    .usage = "[view options] [-n N | --dive SPAN]",
    .summary = "Print a view line for each small copy of the set in a view, largest first:\n"
               "    mbfind -x -0.7436 -y 0.1318 -r 1e-3 -n 6 | mbrender --views - -o mini%d.png\n"
               "Here -i is the longest period to look for, and -J and --exp-map do not apply.",
    .max_operands = SIZE_MAX, /* to refuse them with the remedy */
};

static struct settings {
    uint32_t count; /* 0 if not given */
    double goal;    /* the common logarithm of the span to dive below, or NaN */
} settings = {.goal = NAN};

static bool read_goal(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    char *span = number_positive(text, fault);
    const bool valid = span != NULL;
    /* Spans are printed rounded, and must still be below it. */
    if (valid)
        *(double *)place = precise_log10(span) - 1e-3;
    free(span);
    return valid;
}

static const struct option options[] = {
    {"-n, --count", "N", "print up to N copies (10)", option_whole,
     .offset = offsetof(struct settings, count), .min = 1, .max = 1e6},
    {"--dive", "SPAN", "go from copy to copy until one is smaller", read_goal,
     .offset = offsetof(struct settings, goal)},
    {0},
};

static void print_frame(struct output *out, const struct view *frame, uint32_t period)
{
    char *comment = xformat("period %u", period);
    progress_end();
    view_write(out, frame, comment);
    output_flush(out);
    free(comment);
}

static void dive(struct output *out, struct view *frame, uint32_t period, const struct view *start)
{
    while (precise_log10(frame->span) >= settings.goal + 1e-3) {
        if (!dive_deeper(frame, &period, settings.goal, precise_log10(start->span)))
            die("found no smaller copy near that of span %s", frame->span);
        print_frame(out, frame, period);
    }
}

int main(int argc, char **argv)
{
    static struct view_request request;
    const struct option_group groups[] = {{.options = options, .target = &settings},
                                          {.options = view_options, .target = &request},
                                          {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    if (invocation->operands.count)
        die_usage("unexpected argument '%.40s'; the view is given as options, so for a picture "
                  "write mbfind $(mbimport FILE | cut -d '#' -f 1)",
                  invocation->operands.word[0]);
    precise_setup();

    struct fault fault;
    static struct view view;
    if (!view_resolve(&view, &request, &fault))
        die_usage("%s", fault.text);
    if (view.julia_re)
        die_usage("-J: the small copies are in the Mandelbrot set, not in Julia sets");
    if (view.exp_map > 0)
        die_usage("--exp-map: only a flat view can be searched");
    view_request_warn(&request);
    const bool diving = !isnan(settings.goal);
    if (diving && settings.count)
        warning("-n has no effect with --dive");
    if (!settings.count)
        settings.count = USUAL_COUNT;

    struct output *out = output_open(invocation->output, OUTPUT_TEXT);
    struct region region;
    region_open(&region, &view);
    const struct nuclei found = scan_for_copies(&region, EFFORT);
    region_close(&region);

    uint32_t printed = 0;
    for (size_t i = 0; i < found.count && printed < (diving ? 1 : settings.count); i++) {
        struct view frame;
        if (!frame_copy(&frame, &found.nucleus[i], &view))
            continue;
        print_frame(out, &frame, found.nucleus[i].period);
        printed++;
        if (diving)
            dive(out, &frame, found.nucleus[i].period, &view);
        view_free(&frame);
    }
    free(found.nucleus);
    if (!printed)
        die("found no small copy in this view, with a period of up to %u", region.longest);
    output_close(out);
    return EXIT_SUCCESS;
}
