#include "common/system/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* A child starts with every signal blocked, as our handlers are not for it, and may call only what
 * is safe in a handler, as other threads may have held locks. */
static sigset_t block_signals(void)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

static void tie_to(pid_t parent, int death_signal)
{
    if (prctl(PR_SET_PDEATHSIG, death_signal) || getppid() != parent)
        _exit(EXIT_FAILURE);
}

/* Signals that are ignored, as under nohup, stay so; but not those that we end a child with. */
static void restore_signals(void)
{
    for (int number = 1; number < NSIG; number++) {
        struct sigaction action;
        if (!sigaction(number, NULL, &action) && action.sa_handler != SIG_DFL &&
            (action.sa_handler != SIG_IGN || number == SIGPIPE || number == SIGTERM))
            signal(number, SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

/* Each is moved out of the way first, as its number may be another's place. */
static bool place_descriptors(const struct child_plan *plan, int *report)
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

static _Noreturn void become(const struct child_plan *plan, pid_t parent, int report)
{
    tie_to(parent, plan->death_signal);
    if (place_descriptors(plan, &report) && (!plan->group || !setpgid(0, plan->group))) {
        restore_signals();
        execvp(plan->path, plan->arguments);
    }
    const int error = errno;
    _exit(write(report, &error, sizeof error) < 0 ? error : EXIT_FAILURE);
}

/* posix_spawn() cannot tie a child to us, and fork() costs a busy server a third of its speed. */
static pid_t spawn(const struct child_plan *plan, int report)
{
    const sigset_t before = block_signals();
    const pid_t parent = getpid();
    const pid_t child = vfork(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */
    if (!child)
        become(plan, parent, report); /* NOLINT(clang-analyzer-unix.Vfork) */
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return child;
}

pid_t child_start(struct child_plan plan)
{
    /* The exec closes this pipe; if that fails, the cause comes through it. */
    int report[2];
    if (pipe2(report, O_CLOEXEC))
        return -1;
    const pid_t child = spawn(&plan, report[1]);
    int error = child < 0 ? errno : 0;
    close(report[1]);
    if (child > 0 && TEMP_FAILURE_RETRY(read(report[0], &error, sizeof error)) > 0)
        waitpid(child, NULL, 0);
    close(report[0]);
    errno = error;
    return error ? -1 : child;
}

pid_t child_start_guard(void)
{
    const sigset_t before = block_signals();
    const pid_t parent = getpid(), guard = fork();
    if (guard > 0)
        setpgid(guard, guard);
    if (guard) {
        pthread_sigmask(SIG_SETMASK, &before, NULL);
        return guard;
    }
    tie_to(parent, SIGRTMAX);

    /* Under our name it would fall to the killall that it is meant to clear up after. */
    prctl(PR_SET_NAME, "mbguard");
    closefrom(0);
    sigset_t orphaned;
    sigemptyset(&orphaned);
    sigaddset(&orphaned, SIGRTMAX);
    while (sigwaitinfo(&orphaned, NULL) < 0)
        continue;
    kill(-getpid(), SIGKILL);
    _exit(EXIT_FAILURE);
}
