#include "common/system/child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* Like fork(). The child has every signal blocked, as our handlers are not for it, and may call
 * only what is safe in a handler, as other threads may have held locks. */
static pid_t fork_tied(int death_signal)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    const pid_t parent = getpid(), child = fork();
    if (child)
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    else if (prctl(PR_SET_PDEATHSIG, death_signal) || getppid() != parent)
        _exit(EXIT_FAILURE);
    return child;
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

static _Noreturn void become(const struct child_plan *plan, int report)
{
    if (place_descriptors(plan, &report) && (!plan->group || !setpgid(0, plan->group))) {
        restore_signals();
        execvp(plan->path, plan->arguments);
    }
    const int error = errno;
    _exit(write(report, &error, sizeof error) < 0 ? error : EXIT_FAILURE);
}

pid_t child_start(struct child_plan plan)
{
    /* The exec closes this pipe; if that fails, the cause comes through it. */
    int report[2];
    if (pipe2(report, O_CLOEXEC))
        return -1;
    const pid_t child = fork_tied(plan.death_signal);
    if (!child)
        become(&plan, report[1]);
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
    const pid_t guard = fork_tied(SIGRTMAX);
    if (guard > 0)
        setpgid(guard, guard);
    if (guard)
        return guard;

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
