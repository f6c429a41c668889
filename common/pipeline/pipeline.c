#include "common/pipeline/pipeline.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/die.h"
#include "common/system/child.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

/* How our programs start to say what is wrong with the stream that they read. */
#define OF_INPUT ": standard input: "

enum { POLL_MILLISECONDS = 5, GRACE_MILLISECONDS = 1000, SHELL_SIGNAL = 128 };
enum { MESSAGE_BYTES = 32 << 10 };

int pipeline_stage_count(const struct pipeline *pipeline)
{
    int count = 0;
    while (count < MAX_STAGES && pipeline->stage[count].count)
        count++;
    return count;
}

static void close_if_open(int *descriptor)
{
    if (*descriptor >= 0)
        close(*descriptor);
    *descriptor = -1;
}

char *pipeline_text(const struct pipeline *pipeline)
{
    struct buffer text = {0};
    for (int i = 0; i < pipeline_stage_count(pipeline); i++) {
        char *stage = words_join(&pipeline->stage[i]);
        buffer_format(&text, "%s%s", i ? " | " : "", stage);
        free(stage);
    }
    return buffer_take(&text);
}

static char *locate(const char *name)
{
    char self[PATH_MAX] = "";
    const char *slash =
        readlink("/proc/self/exe", self, sizeof self - 1) > 0 ? strrchr(self, '/') : NULL;
    char *path = xformat("%.*s/%s", slash ? (int)(slash - self) : 0, self, name);
    if (!slash || access(path, X_OK) < 0)
        replace_text(&path, xstrdup(name));
    return path;
}

/* Returns 0 or an error number. The user's command runs in a process group, to be ended whole. */
static int spawn(struct pipeline *pipeline, int stage, const int descriptors[3])
{
    const bool custom = pipeline->custom[stage];
    if (custom && !pipeline->guard) {
        const pid_t guard = child_start_guard();
        if (guard < 0)
            return errno;
        pipeline->guard = guard;
    }

    char **arguments = pipeline->stage[stage].word;
    char *path = custom ? xstrdup("/bin/sh") : locate(arguments[0]);
    const pid_t id = child_start((struct child_plan){.path = path,
                                                     .arguments = arguments,
                                                     .descriptors = descriptors,
                                                     .descriptor_count = 3,
                                                     .group = custom ? pipeline->guard : 0,
                                                     .death_signal = SIGTERM});
    const int error = id < 0 ? errno : 0;
    free(path);
    if (!error) {
        pipeline->process[stage].id = id;
        pipeline->process[stage].watch = (int)syscall(SYS_pidfd_open, id, 0);
    }
    return error;
}

static bool is_warning(const char *line)
{
    const char *mark = ": " WARNING_MARK;
    return !strncmp(line + strcspn(line, ":"), mark, strlen(mark));
}

/* Adds the lines that the hushed stages have said: either the warnings, or the others. */
static void read_messages(const struct pipeline *pipeline, bool warnings, struct words *lines)
{
    char said[MESSAGE_BYTES] = "", *rest;
    if (pipeline->messages < 0 || pread(pipeline->messages, said, sizeof said - 1, 0) <= 0)
        return;
    for (char *line = strtok_r(said, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        if (is_warning(line) == warnings)
            words_add(lines, line);
}

/* Returns how many still run. */
static int reap(struct pipeline *pipeline)
{
    int running = 0;
    for (int i = 0; i < MAX_STAGES; i++) {
        struct process *process = &pipeline->process[i];
        if (process->id && waitpid(process->id, &process->status, WNOHANG)) {
            process->id = 0;
            close_if_open(&process->watch);
        }
        running += process->id != 0;
    }
    return running;
}

/* The last goes first, so that it cannot take the end of another for the end of its input. */
static void signal_stages(const struct pipeline *pipeline, int ours, int custom)
{
    for (int i = MAX_STAGES; i--;)
        if (pipeline->process[i].id)
            kill(pipeline->process[i].id, pipeline->custom[i] ? custom : ours);
    if (pipeline->guard)
        kill(-pipeline->guard, custom);
}

/* Our programs get `number`; SIGPIPE ends them with no word, for when the cause is another's.
 * With 0, for a pipeline that is done, what the user's command left in the background is spared. */
static void end_stages(struct pipeline *pipeline, int number)
{
    if (number)
        signal_stages(pipeline, number, SIGTERM);
    for (int waited = 0; reap(pipeline); waited += POLL_MILLISECONDS) {
        struct pollfd watched[MAX_STAGES];
        pipeline_watch(pipeline, watched);
        poll(watched, MAX_STAGES, POLL_MILLISECONDS);
        if (waited >= GRACE_MILLISECONDS)
            signal_stages(pipeline, SIGKILL, SIGKILL);
    }
    if (pipeline->guard) {
        kill(number ? -pipeline->guard : pipeline->guard, SIGKILL);
        waitpid(pipeline->guard, NULL, 0);
        pipeline->guard = 0;
    }
    for (int i = 0; i < MAX_STAGES; i++)
        close_if_open(&pipeline->process[i].held);
    read_messages(pipeline, true, &pipeline->warnings);
    close_if_open(&pipeline->messages);
}

void pipeline_stop(struct pipeline *pipeline)
{
    end_stages(pipeline, SIGTERM);
}

bool pipeline_start(struct pipeline *pipeline, struct pipeline_ends ends, struct fault *fault)
{
    const int count = pipeline_stage_count(pipeline);
    for (int i = 0; i < MAX_STAGES; i++)
        pipeline->process[i] = (struct process){.watch = -1, .held = -1};
    pipeline->messages = ends.first_hushed < count ? memfd_create("messages", MFD_CLOEXEC) : -1;
    /* Else two stages that speak at once write over each other. */
    if (pipeline->messages >= 0)
        fcntl(pipeline->messages, F_SETFL, O_APPEND);

    int input = -1;
    for (int i = 0; i < count; i++) {
        int link[2] = {-1, -1};
        int error = i + 1 < count && pipe2(link, O_CLOEXEC) < 0 ? errno : 0;
        const bool hushed = i >= ends.first_hushed && !pipeline->custom[i];
        const int descriptors[] = {i ? input : ends.input, i + 1 < count ? link[1] : ends.output,
                                   hushed ? pipeline->messages : -1};
        if (!error)
            error = spawn(pipeline, i, descriptors);
        close_if_open(&input);
        input = link[0];
        pipeline->process[i].held = link[1];
        if (error) {
            end_stages(pipeline, SIGPIPE);
            close_if_open(&input);
            return FAIL(fault, "cannot run %s: %s", pipeline->stage[i].word[0], strerror(error));
        }
    }
    return true;
}

int pipeline_watch(const struct pipeline *pipeline, struct pollfd *watched)
{
    int patience = -1;
    for (int i = 0; i < MAX_STAGES; i++) {
        const struct process *process = &pipeline->process[i];
        watched[i] = (struct pollfd){.fd = process->watch, .events = POLLIN, .revents = 0};
        if (process->id && process->watch < 0)
            patience = POLL_MILLISECONDS;
    }
    return patience;
}

static bool lost_its_reader(int status)
{
    return WIFSIGNALED(status) ? WTERMSIG(status) == SIGPIPE
                               : WEXITSTATUS(status) == SHELL_SIGNAL + SIGPIPE;
}

static enum pipeline_state explain(const struct pipeline *pipeline, int stage, struct fault *fault)
{
    const int status = pipeline->process[stage].status;
    const bool custom = pipeline->custom[stage];
    const char *name = custom ? "the --color-with command" : pipeline->stage[stage].word[0];
    struct words said = {0};
    read_messages(pipeline, false, &said);
    const char *of_input = said.count ? strstr(said.word[0], OF_INPUT) : NULL;

    if (!status)
        fault_set(fault, "%s stopped reading before the end of its input", name);
    else if (WIFSIGNALED(status))
        fault_set(fault, "%s was ended by a signal: %s", name, strsignal(WTERMSIG(status)));
    else if (custom)
        fault_set(fault, "%s failed with status %d", name, WEXITSTATUS(status));
    else if (of_input && stage && pipeline->custom[stage - 1])
        fault_set(fault, "the output of the --color-with command is at fault: %s",
                  of_input + strlen(OF_INPUT));
    else
        fault_set(fault, "%s", said.count ? said.word[0] : "");
    words_free(&said);
    return !custom && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_USAGE ? PIPELINE_MISUSED
                                                                             : PIPELINE_FAILED;
}

/* A stage that lost its reader is not the cause: that is the next stage, once it has ended. */
static enum pipeline_state judge(struct pipeline *pipeline, struct fault *fault)
{
    const int count = pipeline_stage_count(pipeline);
    struct process *process = pipeline->process;
    for (int i = 0; i < count; i++)
        if (process[i].status && !lost_its_reader(process[i].status))
            return explain(pipeline, i, fault);
    for (int i = count; i--;) {
        if (!process[i].status)
            continue;
        fault_set(fault, "the output was closed");
        return i + 1 == count      ? PIPELINE_CUT_OFF
               : process[i + 1].id ? PIPELINE_RUNNING
                                   : explain(pipeline, i + 1, fault);
    }
    for (int i = 0; i < count; i++) {
        if (process[i].id)
            return PIPELINE_RUNNING;
        close_if_open(&process[i].held);
    }
    return PIPELINE_DONE;
}

enum pipeline_state pipeline_check(struct pipeline *pipeline, struct fault *fault)
{
    reap(pipeline);
    const enum pipeline_state state = judge(pipeline, fault);
    if (state != PIPELINE_RUNNING)
        end_stages(pipeline, state == PIPELINE_DONE ? 0 : SIGPIPE);
    return state;
}

void pipeline_free(struct pipeline *pipeline)
{
    for (int i = 0; i < MAX_STAGES; i++)
        words_free(&pipeline->stage[i]);
    words_free(&pipeline->warnings);
}

sigset_t ending_signals(void)
{
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM};
    sigset_t set;
    sigemptyset(&set);
    for (size_t i = 0; i < LENGTH(numbers); i++) {
        struct sigaction action;
        if (!sigaction(numbers[i], NULL, &action) && action.sa_handler != SIG_IGN)
            sigaddset(&set, numbers[i]);
    }
    return set;
}
