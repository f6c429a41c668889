/* mbexport: write a view as another program's location file. */
#include "cmd/mbexport/export.h"
#include "cmd/mbexport/limit.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/math/precise.h"
#include "common/stream/image_types.h"
#include "common/text/source.h"
#include "common/view/file.h"
#include "common/view/resolve.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct command command = {
    .name = "mbexport",
    .usage = "[options] [FILE]",
    .summary = "Write a view line as a location of Kalles Fraktaler or Fraktaler 3:\n"
               "    mbimport old.png | mbexport -o old.kfr\n"
               "View options override the line; with a centre and no FILE they are the view.",
    .max_operands = 1,
};

/* In the order of -f. */
static const struct format {
    const char *program, *extensions;
    void (*write)(struct output *out, const struct view *view);
} formats[] = {
    {.program = "Kalles Fraktaler", .extensions = "kfr", .write = export_kfr},
    {.program = "Fraktaler 3", .extensions = "f3 toml", .write = export_f3},
};

static int format_given = -1;

static const struct option options[] = {
    {"-f, --format", "kfr|f3", "the format (by the name of -o)", option_choice, .offset = 0},
    {0},
};

static const struct format *choose_format(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    const struct format *named = NULL;
    for (size_t i = 0; dot && i < LENGTH(formats); i++)
        if (is_among(dot + 1, formats[i].extensions))
            named = &formats[i];
    if (format_given < 0 && !named)
        die_usage("give -f kfr or -f f3, or an -o that ends in .kfr or .f3.toml");

    const struct format *format = format_given < 0 ? named : &formats[format_given];
    if (named && named != format)
        warning("the output is for %s, though its name ends in %s", format->program, dot);
    else
        warn_of_extension(path, "a location", format->extensions);
    return format;
}

/* A terminal and /dev/null are devices, and bring no line. */
static bool options_are_the_view(const struct view_request *request, const struct words *given)
{
    struct stat input;
    const bool has_input = !fstat(STDIN_FILENO, &input) && !S_ISCHR(input.st_mode);
    return request->given.x || request->given.y || request->bounds[0] ||
           (given->count && !has_input);
}

static struct view read_view(const char *path, const struct words *overrides)
{
    if (!strcmp(path, "-") && isatty(STDIN_FILENO))
        die_usage("expected view options, a file or a pipe; see --help");
    struct text text;
    struct fault fault;
    struct view view, next;
    if (!text_open(&text, path, &fault) || !view_file_next(&text, overrides, &view, &fault))
        die("%s", fault.text);
    if (view_file_next(&text, overrides, &next, &fault))
        die("%s has several views, and a location holds one; pick it with head or sed", text.name);
    if (text.failed)
        die("%s", fault.text);
    text_close(&text);
    return view;
}

int main(int argc, char **argv)
{
    static struct view_request request;
    static struct words given;
    const struct option_group groups[] = {
        {.options = options, .target = &format_given},
        {.options = view_options, .target = &request, .record = &given},
        {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    const struct format *format = choose_format(invocation->output);
    precise_setup();

    static struct view view;
    struct fault fault;
    if (invocation->operands.count || !options_are_the_view(&request, &given))
        view = read_view(command_input(), &given);
    else if (!view_resolve(&view, &request, &fault))
        die_usage("%s", fault.text);
    view_request_warn(&request);
    if (view.julia_re)
        die("-J: %s draws no Julia sets", format->program);
    if (view.exp_map > 0)
        die("--exp-map: a location of %s cannot hold our exponential map", format->program);

    struct output *out = output_open(invocation->output, OUTPUT_TEXT);
    if (!view.limit)
        choose_limit(&view);
    format->write(out, &view);
    output_close(out);
    view_free(&view);
    return EXIT_SUCCESS;
}
