/* The kernel ties a child to us, so that most need no guard. That saves mbrender a tenth of its
 * time on a small picture. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */

#include "common/system/spawn.h"

#include "common/system/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

const bool spawn_ties_children = true;

bool pipe_open(int ends[2])
{
    ends[0] = ends[1] = -1;
    return !pipe2(ends, O_CLOEXEC);
}

/* Until the exec a child shares our memory. So it starts with every signal blocked, as our handlers
 * are not for it, and the three functions that it runs call only what is safe in a handler. */

static void set_signals(const sigset_t *usual, const sigset_t *blocked)
{
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (!sigaction(number, NULL, &action) && action.sa_handler != SIG_DFL &&
            (action.sa_handler != SIG_IGN || sigismember(usual, number)))
            signal(number, SIG_DFL);
    }
    sigprocmask(SIG_SETMASK, blocked, NULL);
}

/* Each is moved out of the way first, as its number may be another's place. */
static bool place_descriptors(const struct spawn_plan *plan, int *report)
{
    const int count = plan->descriptor_count;
    int moved[MAX_CHILD_DESCRIPTORS];
    if (*report < count)
        *report = fcntl(*report, F_DUPFD_CLOEXEC, count);
    for (int i = 0; i < count; i++) {
        moved[i] = plan->descriptors[i];
        if (moved[i] >= 0 && moved[i] < count &&
            (moved[i] = fcntl(moved[i], F_DUPFD_CLOEXEC, count)) < 0)
            return false;
    }
    for (int i = 0; i < count; i++)
        if (moved[i] >= 0 && dup2(moved[i], i) < 0)
            return false;
    return true;
}

static _Noreturn void become(const struct spawn_plan *plan, const sigset_t *usual,
                             const sigset_t *blocked, pid_t parent, int report)
{
    if (prctl(PR_SET_PDEATHSIG, plan->death_signal) || getppid() != parent)
        _exit(EXIT_FAILURE);
    if (place_descriptors(plan, &report) && (!plan->own_group || !setpgid(0, 0))) {
        set_signals(usual, blocked);
        execvp(plan->path, plan->arguments);
    }
    const int error = errno;
    _exit(write(report, &error, sizeof error) < 0 ? error : EXIT_FAILURE);
}

/* posix_spawn() cannot tie a child to us, and fork() costs a busy server a third of its speed. */
static pid_t split(const struct spawn_plan *plan, const sigset_t *usual, const sigset_t *blocked,
                   int report)
{
    const sigset_t before = signals_block();
    const pid_t parent = getpid();
    const pid_t child = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
    if (!child)
        become(plan, usual, blocked, parent, report); /* NOLINT(clang-analyzer-unix.Vfork) */
    signals_unblock(before);
    return child;
}

int spawn(pid_t *id, const struct spawn_plan *plan, const sigset_t *usual, const sigset_t *blocked)
{
    /* The exec closes this pipe; if that fails, the cause comes through it. */
    int report[2];
    if (!pipe_open(report))
        return errno;
    const pid_t child = split(plan, usual, blocked, report[1]);
    int error = child < 0 ? errno : 0;
    close(report[1]);
    if (child > 0 && read(report[0], &error, sizeof error) > 0)
        waitpid(child, NULL, 0);
    close(report[0]);
    if (!error)
        *id = child;
    return error;
}
