#include "cmd/mbencode/tool.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/child.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

bool tool_is_installed(const char *name)
{
    const char *path = getenv("PATH");
    char *folders = xstrdup(path ? path : "/bin:/usr/bin");
    bool found = false;
    for (char *rest = folders; rest && !found;) {
        const char *folder = strsep(&rest, ":");
        char *file = xformat("%s/%s", *folder ? folder : ".", name);
        found = !access(file, X_OK);
        free(file);
    }
    free(folders);
    return found;
}

struct tool tool_start(const struct words *arguments, struct tool_ends ends)
{
    struct tool tool = {.messages = memfd_create("messages", MFD_CLOEXEC)};
    snprintf(tool.name, sizeof tool.name, "%s", arguments->word[0]);
    const int descriptors[] = {ends.input, ends.output, tool.messages, [TOOL_FILE] = ends.file};
    /* If our parent left this ignored, there would be no status to wait for. */
    signal(SIGCHLD, SIG_DFL);
    tool.id = child_start((struct child_plan){.path = tool.name,
                                              .arguments = arguments->word,
                                              .descriptors = descriptors,
                                              .descriptor_count = LENGTH(descriptors),
                                              .death_signal = SIGKILL});
    if (tool.id < 0)
        die("cannot run %s: %s", tool.name, strerror(errno));
    return tool;
}

/* The first line has the cause; the rest is what followed from it. */
static _Noreturn void explain(const struct tool *tool, int status)
{
    char said[400] = "", *rest;
    const char *cause =
        pread(tool->messages, said, sizeof said - 1, 0) > 0 ? strtok_r(said, "\r\n", &rest) : NULL;
    if (WIFSIGNALED(status))
        die("%s was ended by a signal: %s", tool->name, strsignal(WTERMSIG(status)));
    if (cause)
        die("%s failed: %s", tool->name, cause);
    die("%s was interrupted, or failed, with status %d", tool->name, WEXITSTATUS(status));
}

void tool_wait(struct tool *tool)
{
    int status;
    if (TEMP_FAILURE_RETRY(waitpid(tool->id, &status, 0)) < 0)
        die("cannot wait for %s: %s", tool->name, strerror(errno));
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGPIPE)
        raise(SIGPIPE);
    if (status)
        explain(tool, status);
    close(tool->messages);
}
