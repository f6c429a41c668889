#include "cmd/mbencode/interrupt.h"

#include "common/base/die.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/* Made beforehand, as a handler cannot format. */
static char messages[LENGTH(numbers)][128];

static void tell_and_end(int number)
{
    if (before_death)
        before_death();
    for (size_t i = 0; i < LENGTH(numbers); i++)
        if (numbers[i] == number && write(STDERR_FILENO, messages[i], strlen(messages[i])) < 0)
            break;
    signal(number, SIG_DFL);
    raise(number);
}

/* Signals that are ignored, as under nohup, stay so. */
void tell_of_interruption(void)
{
    struct sigaction action = {.sa_handler = tell_and_end}, before;
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < LENGTH(numbers); i++) {
        snprintf(messages[i], sizeof messages[i],
                 "%s: the film was not written, as a signal came first: %s\n", program_name,
                 strsignal(numbers[i]));
        if (!sigaction(numbers[i], NULL, &before) && before.sa_handler != SIG_IGN)
            sigaction(numbers[i], &action, NULL);
    }
}
