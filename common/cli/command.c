#include "common/cli/command.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/output.h"
#include "common/cli/progress.h"
#include "common/system/programs.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { MAX_GROUPS = 16 };

static struct switches {
    bool help, version;
} switches;

static struct invocation invocation;

static bool read_progress(const struct option *option, const char *text, void *place,
                          struct fault *fault)
{
    (void)text, (void)place, (void)fault;
    progress_choose((enum progress_choice)option->min);
    return true;
}

static const struct option output_options[] = {
    {"-o, --out, --output", "FILE", "write here, all or nothing, not to standard output",
     option_text, .offset = offsetof(struct invocation, output)},
    {0},
};

static const struct option usual_options[] = {
    {"--progress", NULL, "show progress even off a terminal", read_progress,
     .min = PROGRESS_ALWAYS},
    {"--quiet", NULL, "never show progress", read_progress, .min = PROGRESS_NEVER},
    {"--help", NULL, "print this help", option_flag, .offset = offsetof(struct switches, help)},
    {"--version", NULL, "print the version", option_flag,
     .offset = offsetof(struct switches, version)},
    {0},
};

static void print_option(struct output *out, const struct option *option)
{
    enum { COLUMN = 26 };
    char *form = xformat("%s%s%s", option->names, option->value ? " " : "",
                         option->value ? option->value : "");
    if (strlen(form) < COLUMN)
        output_format(out, "  %-*s%s\n", COLUMN, form, option->help);
    else
        output_format(out, "  %s\n  %*s%s\n", form, COLUMN, "", option->help);
    free(form);
}

static void print_help(struct output *out, const struct command *command,
                       const struct option_group *groups)
{
    output_format(out, "usage: %s %s\n%s\n", command->name, command->usage, command->summary);
    for (const struct option_group *group = groups; group->options && !group->owner; group++) {
        if (group == groups || group[-1].options != output_options)
            output_format(out, "\n");
        for (const struct option *option = group->options; option->names; option++)
            print_option(out, option);
    }
    output_format(out, "\nLong options take one dash or two. See %s(1).\n", command->name);
}

/* With a standard descriptor closed, the next file opened would take its place and get the data.
 * Opening /dev/null the wrong way round keeps the place and still makes its use fail. */
static void fill_standard_descriptors(void)
{
    for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++)
        if (fcntl(descriptor, F_GETFD) < 0 &&
            open("/dev/null", descriptor ? O_RDONLY : O_WRONLY) < 0)
            _exit(EXIT_FAILURE);
}

const struct invocation *command_start(const struct command *command,
                                       const struct option_group *groups, int argc, char **argv)
{
    program_name = command->name;
    started_as = argv[0];
    fill_standard_descriptors();

    struct option_group all[MAX_GROUPS] = {0};
    size_t count = 0;
    for (; groups[count].options; count++)
        all[count] = groups[count];
    if (!command->names_own_output)
        all[count++] = (struct option_group){.options = output_options, .target = &invocation};
    all[count++] = command_usual_options();
    for (const struct option_group *group = command->neighbours; group && group->options; group++)
        all[count++] = *group;

    struct fault fault;
    if (!options_parse(all, argv + 1, &invocation.operands, &fault)) {
        /* -h is the height where there is one, and asks for help when no value follows it. */
        switches.help |= !strcmp(argv[argc - 1], "-h");
        if (!switches.help)
            die_usage("%s", fault.text);
    }

    if (switches.help || switches.version) {
        struct output *out = output_open(NULL, OUTPUT_TEXT);
        if (switches.help)
            print_help(out, command, all);
        else
            output_format(out, "%s (mbtools) %s\n", command->name, MBTOOLS_VERSION);
        output_close(out);
        exit(EXIT_SUCCESS);
    }
    if (invocation.operands.count > command->max_operands)
        die_usage("unexpected argument '%.40s'; see --help",
                  invocation.operands.word[command->max_operands]);
    return &invocation;
}

const char *command_input(void)
{
    return invocation.operands.count ? invocation.operands.word[0] : "-";
}

struct option_group command_usual_options(void)
{
    return (struct option_group){.options = usual_options, .target = &switches};
}
