/* mbimport: print view lines for other programs' locations, and for our own saved pictures. */
#include "cmd/mbimport/recognize.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/command.h"
#include "common/math/precise.h"
#include "common/view/file.h"
#include "common/view/size.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct command command = {
    .name = "mbimport",
    .usage = "[options] [FILE...]",
    .summary = "Print the views in other programs' location files, and in saved pictures:\n"
               "    mbimport old.png | mbrender --views - --scale 4 -o large.png",
    .max_operands = SIZE_MAX,
};

#define AT(member) .offset = offsetof(struct import, member)

static bool read_size(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    struct wishes *wishes = place;
    return size_parse(text, &wishes->width, &wishes->height, fault);
}

static const struct option options[] = {
    {"--entry", "NAME", "only that entry of a .par file", option_text, AT(entry)},
    {"-w, --width", "N", "width in pixels (the file's, else 1024)", option_side, AT(wishes.width),
     .min = 1, .max = MAX_SIDE},
    {"-h, --height", "N", "height; one side alone keeps the shape", option_side, AT(wishes.height),
     .min = 1, .max = MAX_SIDE},
    {"--size", "WxH", "both sides; also 720p, 1080p, 1440p, 4k, 8k", read_size, AT(wishes)},
    {"--as-drawn", NULL, "the other program's picture, even if mirrored", option_flag,
     AT(wishes.as_drawn)},
    {"--colors", NULL, "add the file's palette, after # color", option_flag, AT(colors)},
    {0},
};

static struct output *out;
static size_t taken, refused;

static void take(const struct view *view, const char *comment)
{
    view_write(out, view, comment);
    taken++;
}

static void refuse(const struct fault *fault)
{
    output_flush(out);
    complain("%s", fault->text);
    refused++;
}

static void warn(const char *text)
{
    output_flush(out);
    warning("%s", text);
}

static bool import_path(struct import *import, const char *path)
{
    const bool standard = !strcmp(path, "-");
    if (standard && isatty(STDIN_FILENO))
        die_usage("expected a file, or a pipe; see --help");
    struct fault fault;
    FILE *file = standard ? stdin : fopen(path, "re");
    const bool valid = file ? import_file(import, file, standard ? "standard input" : path, &fault)
                            : FAIL(&fault, "cannot read %s: %s", path, strerror(errno));
    if (!valid)
        refuse(&fault);
    return valid;
}

int main(int argc, char **argv)
{
    static struct import import = {.take = take, .refuse = refuse, .warn = warn};
    const struct option_group groups[] = {{.options = options, .target = &import}, {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    precise_setup();

    out = output_open(invocation->output, OUTPUT_TEXT);
    bool all_read = import_path(&import, command_input());
    for (size_t i = 1; i < invocation->operands.count; i++)
        all_read &= import_path(&import, invocation->operands.word[i]);
    output_flush(out);
    if (!all_read || !taken)
        die_quietly();
    output_close(out);
    return refused ? EXIT_FAILURE : EXIT_SUCCESS;
}
