#include "cmd/mbencode/tool.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/die.h"
#include "common/system/programs.h"
#include "common/system/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

bool tool_is_installed(const char *name)
{
    char *path = program_on_path(name);
    const bool found = path != NULL;
    free(path);
    return found;
}

void tool_start(struct tool *tool, const struct words *arguments, struct tool_ends ends,
                int death_signal)
{
    snprintf(tool->name, sizeof tool->name, "%s", arguments->word[0]);
    tool->messages = temporary_open_small();
    const int descriptors[] = {ends.input, ends.output, tool->messages, [TOOL_FILE] = ends.file};
    const struct spawn_plan plan = {.path = tool->name,
                                    .arguments = arguments->word,
                                    .descriptors = descriptors,
                                    .descriptor_count = LENGTH(descriptors),
                                    .death_signal = death_signal};
    if (!bell_open(&tool->ended) || !child_start(&tool->child, plan, &tool->ended))
        die("cannot run %s: %s", tool->name, strerror(errno));
}

/* The first line has the cause; the rest is what followed from it. */
static _Noreturn void explain(const struct tool *tool)
{
    char said[400] = "", *rest;
    const char *cause =
        pread(tool->messages, said, sizeof said - 1, 0) > 0 ? strtok_r(said, "\r\n", &rest) : NULL;
    if (tool->child.signal)
        die("%s was ended by a signal: %s", tool->name, strsignal(tool->child.signal));
    if (cause)
        die("%s failed: %s", tool->name, cause);
    die("%s was interrupted, or failed, with status %d", tool->name, tool->child.status);
}

void tool_wait(struct tool *tool)
{
    child_release(&tool->child);
    if (tool->child.signal == SIGPIPE)
        raise(SIGPIPE);
    if (tool->child.signal || tool->child.status)
        explain(tool);
    close_if_open(&tool->messages);
    bell_close(&tool->ended);
}

bool tool_prints(const char *command, const char *text)
{
    struct words arguments = {0};
    struct fault unused;
    words_split(&arguments, command, &unused);
    int link[2], nothing = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (!pipe_open(link))
        die("cannot run %s: %s", arguments.word[0], strerror(errno));
    struct tool tool;
    tool_start(&tool, &arguments,
               (struct tool_ends){.input = nothing, .output = link[1], .file = -1}, SIGKILL);
    close_if_open(&nothing);
    close(link[1]);

    struct buffer printed = {0};
    char block[4096];
    for (ssize_t size; (size = read(link[0], block, sizeof block)) > 0;)
        buffer_add(&printed, block, (size_t)size);
    close(link[0]);
    tool_wait(&tool);
    const bool found = printed.length && strstr(printed.data, text);
    buffer_free(&printed);
    words_free(&arguments);
    return found;
}
