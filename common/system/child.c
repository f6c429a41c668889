/*
 * A program that is killed cannot end its children. Linux does that for it, but not for what the
 * children started, and other systems do not at all. So a guard does: a shell that reads a pipe
 * from us. Each line is a command that would kill our children of the moment, and when the pipe
 * closes the guard runs the last line. As it is a shell, `killall mbrender` spares it.
 *
 * A child is not reaped until it is off that line, so its id cannot have passed to a stranger.
 */
#include "common/system/child.h"

#include "common/base/buffer.h"
#include "common/system/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { WATCHER_STACK_BYTES = 256 << 10 };

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct child *youngest;
static pid_t guard;
static int guard_pipe[2]; /* We keep both ends, so that a dead guard cannot give us SIGPIPE. */

/* A signal that we were started to ignore is blocked too, since ffmpeg would catch it anyway.
 * The signals that we end a child with must work. */
static int spawn_with_signals(pid_t *id, const struct spawn_plan *plan)
{
    sigset_t usual, blocked;
    sigemptyset(&usual);
    sigaddset(&usual, SIGPIPE);
    sigaddset(&usual, SIGTERM);
    if (plan->death_signal == SIGINT)
        sigaddset(&usual, SIGINT);
    sigemptyset(&blocked);
    for (int i = 0; i < ENDING_SIGNALS; i++)
        if (signal_is_ignored(ending_signals[i]) && !sigismember(&usual, ending_signals[i]))
            sigaddset(&blocked, ending_signals[i]);
    return spawn(id, plan, &usual, &blocked);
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
    if (!pipe_open(guard_pipe))
        return errno;
    fcntl(guard_pipe[1], F_SETFL, O_NONBLOCK);
    int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    const int descriptors[] = {guard_pipe[0], nowhere, nowhere};
    const struct spawn_plan plan = {.path = "/bin/sh",
                                    .arguments = arguments,
                                    .descriptors = descriptors,
                                    .descriptor_count = 3,
                                    .own_group = true};
    const int error = spawn_with_signals(&guard, &plan);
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
    bell_ring(child->bell);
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

static bool needs_guard(const struct child *child)
{
    return !spawn_ties_children || child->plan.own_group;
}

static int start_guarded(struct child *child)
{
    pthread_mutex_lock(&lock);
    int error = guard ? 0 : start_guard();
    if (!error && !(error = spawn_with_signals(&child->id, &child->plan))) {
        child->older = youngest;
        youngest = child;
        instruct_guard();
    }
    pthread_mutex_unlock(&lock);
    return error;
}

static void reap(struct child *child)
{
    if (needs_guard(child)) {
        pthread_mutex_lock(&lock);
        struct child **link = &youngest;
        while (*link != child)
            link = &(*link)->older;
        *link = child->older;
        instruct_guard();
        pthread_mutex_unlock(&lock);
    }
    while (waitpid(child->id, NULL, 0) < 0 && errno == EINTR)
        continue;
    child->id = 0;
}

bool child_start(struct child *child, struct spawn_plan plan, const struct bell *bell)
{
    /* If our parent left this ignored, there would be no status to wait for. */
    if (signal_is_ignored(SIGCHLD))
        signal(SIGCHLD, SIG_DFL);
    *child = (struct child){.plan = plan, .bell = bell};
    int error = needs_guard(child) ? start_guarded(child) : spawn_with_signals(&child->id, &plan);
    if (error) {
        child->id = 0;
    } else if ((error = start_watcher(child))) {
        child_signal(child, SIGKILL);
        reap(child);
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
    reap(child);
}
