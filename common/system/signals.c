#include "common/system/signals.h"

#include "common/base/die.h"
#include "common/system/descriptor.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

const int ending_signals[ENDING_SIGNALS] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGXCPU};

static struct {
    struct bell bell;
    struct sigaction before[ENDING_SIGNALS];
    atomic_int first; /* the first signal that came, or 0 */
} deferred;

bool signal_is_ignored(int number)
{
    struct sigaction action;
    return !sigaction(number, NULL, &action) && action.sa_handler == SIG_IGN;
}

void signal_catch(int number, void (*handler)(int))
{
    struct sigaction action = {.sa_handler = handler, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    if (!signal_is_ignored(number))
        sigaction(number, &action, NULL);
}

void signal_end_program(int number)
{
    if (before_death)
        before_death();
    signal(number, SIG_DFL);
    raise(number);
}

static void end_if_sent(int number, siginfo_t *from, void *context)
{
    (void)context;
    if (from->si_pid && from->si_pid != getpid())
        signal_end_program(number);
}

void signals_survive_closed_pipes(void)
{
    struct sigaction action = {.sa_sigaction = end_if_sent, .sa_flags = SA_RESTART | SA_SIGINFO};
    sigfillset(&action.sa_mask);
    sigaction(SIGPIPE, &action, NULL);
}

static void note_signal(int number)
{
    atomic_compare_exchange_strong(&deferred.first, &(int){0}, number);
    bell_ring(&deferred.bell);
}

int signals_defer(void)
{
    if (!bell_open(&deferred.bell))
        die("cannot watch for signals: %s", strerror(errno));
    for (int i = 0; i < ENDING_SIGNALS; i++) {
        sigaction(ending_signals[i], NULL, &deferred.before[i]);
        signal_catch(ending_signals[i], note_signal);
    }
    return deferred.bell.heard;
}

void signals_resume(void)
{
    for (int i = 0; i < ENDING_SIGNALS; i++)
        sigaction(ending_signals[i], &deferred.before[i], NULL);
    bell_close(&deferred.bell);
    if (deferred.first)
        raise(deferred.first);
}

sigset_t signals_block(void)
{
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);
    return before;
}

void signals_unblock(sigset_t before)
{
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}
