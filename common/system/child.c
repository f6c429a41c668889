/*
 * A program that is killed cannot end its children, so a guard does. The guard is a shell that
 * reads a pipe from us. Each line is a command that would kill all our children of the moment, and
 * when the pipe closes the guard runs the last line. As it is a shell, `killall mbrender` spares
 * it.
 *
 * A child is not reaped until it is off that line, so its id cannot have passed to a stranger.
 */
#include "common/system/child.h"

#include "common/base/buffer.h"
#include "common/system/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration) */

enum { WATCHER_STACK_BYTES = 256 << 10 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct child *youngest;
static pid_t guard;
static int guard_pipe[2]; /* We keep both ends, so that a dead guard cannot give us SIGPIPE. */

/* A signal that we were started to ignore is blocked too, since ffmpeg would catch it anyway.
 * The signals that we end a child with must work. */
static void plan_signals(posix_spawnattr_t *attributes, int death_signal)
{
    sigset_t usual, blocked;
    sigemptyset(&usual);
    sigaddset(&usual, SIGPIPE);
    sigaddset(&usual, SIGTERM);
    if (death_signal != SIGKILL)
        sigaddset(&usual, death_signal);
    sigemptyset(&blocked);
    for (int i = 0; i < ENDING_SIGNALS; i++)
        if (signal_is_ignored(ending_signals[i]) && !sigismember(&usual, ending_signals[i]))
            sigaddset(&blocked, ending_signals[i]);
    posix_spawnattr_setsigdefault(attributes, &usual);
    posix_spawnattr_setsigmask(attributes, &blocked);
}

/* A descriptor whose number is another's place is copied out of the way, into `copies`. */
static int plan_descriptors(posix_spawn_file_actions_t *actions, const struct child_plan *plan,
                            int *copies)
{
    int error = 0;
    for (int i = 0; i < plan->descriptor_count && !error; i++) {
        int source = plan->descriptors[i];
        if (source < 0)
            continue;
        if (source < plan->descriptor_count)
            source = copies[i] = fcntl(source, F_DUPFD_CLOEXEC, plan->descriptor_count);
        error = source < 0 ? errno : posix_spawn_file_actions_adddup2(actions, source, i);
    }
    return error;
}

/* Returns 0 or an error number. */
static int spawn(pid_t *id, const struct child_plan *plan)
{
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                              (plan->own_group ? POSIX_SPAWN_SETPGROUP : 0));
    plan_signals(&attributes, plan->death_signal);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int copies[MAX_CHILD_DESCRIPTORS] = {-1, -1, -1, -1};
    int error = plan_descriptors(&actions, plan, copies);
    if (!error) {
        pipes_lock();
        error = posix_spawnp(id, plan->path, &actions, &attributes, plan->arguments, environ);
        pipes_unlock();
    }
    for (int i = 0; i < MAX_CHILD_DESCRIPTORS; i++)
        close_if_open(&copies[i]);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* An orphaned guard would stay as a zombie in a container whose first process reaps none. */
static void dismiss_guard(void)
{
    close(guard_pipe[1]);
    waitpid(guard, NULL, 0);
}

/* It has a process group of its own, so that a signal for our whole job passes it by. */
static int start_guard(void)
{
    /* The commands have short names, as a shell reads a pipe one byte at a time. */
    static char script[] = "i() { kill -s INT -- $1; }; t() { kill -s TERM -- $1; }; "
                           "k() { kill -s KILL -- $1; }; "
                           "last=; while read -r line; do last=$line; done; eval \"$last\"";
    static char shell[] = "sh", flag[] = "-c", *arguments[] = {shell, flag, script, NULL};
    /* If our parent left this ignored, there would be no status to wait for. */
    signal(SIGCHLD, SIG_DFL);
    if (!pipe_open(guard_pipe))
        return errno;
    fcntl(guard_pipe[1], F_SETFL, O_NONBLOCK);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    const int descriptors[] = {guard_pipe[0], nowhere, nowhere};
    const int error = spawn(&guard, &(struct child_plan){.path = "/bin/sh",
                                                         .arguments = arguments,
                                                         .descriptors = descriptors,
                                                         .descriptor_count = 3,
                                                         .own_group = true,
                                                         .death_signal = SIGKILL});
    close_if_open(&nowhere);
    if (!error)
        atexit(dismiss_guard);
    return error;
}

static pid_t target_of(const struct child *child)
{
    return child->plan.own_group ? -child->id : child->id;
}

/* The youngest goes first, so that no stage of a pipeline takes the end of the stage before it for
 * the end of its input. A line that a full pipe cuts short lacks its brace, and so is never run. */
static void instruct_guard(void)
{
    struct buffer line = {0};
    buffer_add_text(&line, "\n{ :;");
    for (const struct child *child = youngest; child; child = child->older) {
        const int number = child->plan.death_signal;
        const char *command = number == SIGKILL ? "k" : number == SIGINT ? "i" : "t";
        buffer_format(&line, "%s %ld;", command, (long)target_of(child));
    }
    buffer_add_text(&line, "}\n");
    write_whole(guard_pipe[1], line.data, line.length);
    buffer_free(&line);
}

/* POSIX has no way to poll() for the end of a process, so a thread waits for it. */
static void *watch(void *argument)
{
    struct child *child = argument;
    siginfo_t end = {0};
    while (!waitid(P_PID, (id_t)child->id, &end, WEXITED | WNOWAIT) && end.si_code == CLD_STOPPED)
        sleep(1); /* macOS reports a stop too, though it was not asked to. */
    const bool exited = end.si_code == CLD_EXITED;
    child->status = exited ? end.si_status : 0;
    child->signal = exited ? 0 : end.si_status;
    child->ended = true;
    bell_ring(child->plan.bell);
    return NULL;
}

static int start_watcher(struct child *child)
{
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, WATCHER_STACK_BYTES);
    const sigset_t before = signals_block();
    const int error = pthread_create(&child->watcher, &attributes, watch, child);
    signals_unblock(before);
    pthread_attr_destroy(&attributes);
    return error;
}

static void forget(struct child *child)
{
    pthread_mutex_lock(&lock);
    struct child **link = &youngest;
    while (*link != child)
        link = &(*link)->older;
    *link = child->older;
    instruct_guard();
    pthread_mutex_unlock(&lock);
    while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR)
        continue;
    child->id = 0;
}

bool child_start(struct child *child, struct child_plan plan)
{
    *child = (struct child){.plan = plan};
    pid_t id;
    pthread_mutex_lock(&lock);
    int error = guard ? 0 : start_guard();
    if (!error && !(error = spawn(&id, &plan))) {
        child->id = id;
        child->older = youngest;
        youngest = child;
        instruct_guard();
    }
    pthread_mutex_unlock(&lock);
    if (!error && (error = start_watcher(child))) {
        child_signal(child, SIGKILL);
        forget(child);
    }
    errno = error;
    return !error;
}

void child_signal(const struct child *child, int number)
{
    if (child->id)
        kill(target_of(child), number);
}

void child_release(struct child *child)
{
    if (!child->id)
        return;
    pthread_join(child->watcher, NULL);
    forget(child);
}
