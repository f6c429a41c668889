#include "common/pipeline/pipeline.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/die.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MILLISECONDS = 5, GRACE_MILLISECONDS = 1000, SHELL_SIGNAL = 128 };

static int stage_count(const struct pipeline *pipeline)
{
    int count = 0;
    while (count < STAGES && pipeline->stage[count].count)
        count++;
    return count;
}

static bool is_custom(const struct pipeline *pipeline, int stage)
{
    return pipeline->custom_color && stage == STAGE_COLOR;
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
    for (int i = 0; i < stage_count(pipeline); i++) {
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

/* Returns 0 or an error number. The user's command gets a process group, to be ended whole. */
static int spawn(struct pipeline *pipeline, int stage, const int descriptors[3])
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int i = 0; i < 3; i++)
        if (descriptors[i] >= 0)
            posix_spawn_file_actions_adddup2(&actions, descriptors[i], i);

    const bool custom = is_custom(pipeline, stage);
    posix_spawnattr_t attributes;
    sigset_t signals;
    posix_spawnattr_init(&attributes);
    sigemptyset(&signals);
    posix_spawnattr_setsigmask(&attributes, &signals);
    sigaddset(&signals, SIGPIPE);
    sigaddset(&signals, SIGTERM);
    posix_spawnattr_setsigdefault(&attributes, &signals);
    posix_spawnattr_setflags(&attributes, (short)(POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF |
                                                  (custom ? POSIX_SPAWN_SETPGROUP : 0)));

    char **arguments = pipeline->stage[stage].word;
    char *path = custom ? xstrdup("/bin/sh") : locate(arguments[0]);
    struct process *process = &pipeline->process[stage];
    const int error = posix_spawnp(&process->id, path, &actions, &attributes, arguments, environ);
    if (error)
        process->id = 0;
    else
        process->watch = (int)syscall(SYS_pidfd_open, process->id, 0);
    free(path);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return error;
}

bool pipeline_start(struct pipeline *pipeline, struct pipeline_ends ends, struct fault *fault)
{
    const int count = stage_count(pipeline);
    for (int i = 0; i < STAGES; i++)
        pipeline->process[i] = (struct process){.watch = -1, .held = -1};
    pipeline->messages = ends.first_hushed < count ? memfd_create("messages", MFD_CLOEXEC) : -1;

    int input = -1;
    for (int i = 0; i < count; i++) {
        int link[2] = {-1, -1};
        int error = i + 1 < count && pipe2(link, O_CLOEXEC) < 0 ? errno : 0;
        const bool hushed = i >= ends.first_hushed && !is_custom(pipeline, i);
        const int descriptors[] = {i ? input : ends.input, i + 1 < count ? link[1] : ends.output,
                                   hushed ? pipeline->messages : -1};
        if (!error)
            error = spawn(pipeline, i, descriptors);
        close_if_open(&input);
        input = link[0];
        pipeline->process[i].held = link[1];
        if (error) {
            pipeline_stop(pipeline);
            close_if_open(&input);
            return FAIL(fault, "cannot run %s: %s", pipeline->stage[i].word[0], strerror(error));
        }
    }
    return true;
}

int pipeline_watch(const struct pipeline *pipeline, struct pollfd *watched)
{
    int patience = -1;
    for (int i = 0; i < STAGES; i++) {
        const struct process *process = &pipeline->process[i];
        watched[i] = (struct pollfd){.fd = process->watch, .events = POLLIN, .revents = 0};
        if (process->id && process->watch < 0)
            patience = POLL_MILLISECONDS;
    }
    return patience;
}

/* Returns how many still run. */
static int reap(struct pipeline *pipeline)
{
    int running = 0;
    for (int i = 0; i < STAGES; i++) {
        struct process *process = &pipeline->process[i];
        siginfo_t ended = {0};
        if (!process->id)
            continue;
        if (!waitid(P_PID, (id_t)process->id, &ended, WEXITED | WNOHANG | WNOWAIT) &&
            !ended.si_pid) {
            running++;
            continue;
        }
        /* Until the shell is waited for, its number cannot go to another's group. */
        if (is_custom(pipeline, i) && (ended.si_code != CLD_EXITED || ended.si_status))
            kill(-process->id, SIGKILL);
        waitpid(process->id, &process->status, 0);
        process->id = 0;
        close_if_open(&process->watch);
    }
    return running;
}

static void signal_stages(const struct pipeline *pipeline, int number)
{
    for (int i = STAGES; i--;)
        if (pipeline->process[i].id)
            kill(is_custom(pipeline, i) ? -pipeline->process[i].id : pipeline->process[i].id,
                 number);
}

void pipeline_stop(struct pipeline *pipeline)
{
    signal_stages(pipeline, SIGTERM);
    for (int waited = 0; reap(pipeline); waited += POLL_MILLISECONDS) {
        struct pollfd watched[STAGES];
        pipeline_watch(pipeline, watched);
        poll(watched, STAGES, POLL_MILLISECONDS);
        if (waited >= GRACE_MILLISECONDS)
            signal_stages(pipeline, SIGKILL);
    }
    for (int i = 0; i < STAGES; i++)
        close_if_open(&pipeline->process[i].held);
    close_if_open(&pipeline->messages);
}

static bool lost_its_reader(int status)
{
    return WIFSIGNALED(status) ? WTERMSIG(status) == SIGPIPE
                               : WEXITSTATUS(status) == SHELL_SIGNAL + SIGPIPE;
}

static enum pipeline_state explain(const struct pipeline *pipeline, int stage, struct fault *fault)
{
    const int status = pipeline->process[stage].status;
    const bool custom = is_custom(pipeline, stage);
    const char *name = custom ? "the --color-with command" : pipeline->stage[stage].word[0];
    char said[sizeof fault->text] = "";
    if (pipeline->messages >= 0 && pread(pipeline->messages, said, sizeof said - 1, 0) > 0)
        said[strcspn(said, "\n")] = '\0';

    if (!status)
        fault_set(fault, "%s stopped reading before the end of its input", name);
    else if (WIFSIGNALED(status))
        fault_set(fault, "%s was ended by a signal: %s", name, strsignal(WTERMSIG(status)));
    else if (custom)
        fault_set(fault, "%s failed with status %d", name, WEXITSTATUS(status));
    else
        fault_set(fault, "%s", said);
    return !custom && WIFEXITED(status) && WEXITSTATUS(status) == EXIT_USAGE ? PIPELINE_MISUSED
                                                                             : PIPELINE_FAILED;
}

/* A stage that lost its reader is not the cause: that is the next stage, once it has ended. */
static enum pipeline_state judge(struct pipeline *pipeline, struct fault *fault)
{
    const int count = stage_count(pipeline);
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
        pipeline_stop(pipeline);
    return state;
}

void pipeline_free(struct pipeline *pipeline)
{
    for (int i = 0; i < STAGES; i++)
        words_free(&pipeline->stage[i]);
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
