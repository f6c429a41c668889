#include "cmd/mbencode/format/interrupt.h"

#include "common/base/die.h"
#include "common/system/descriptor.h"
#include "common/system/signals.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

/* Made beforehand, as a handler cannot format. */
static char messages[ENDING_SIGNALS][128];

static void tell_and_end(int number)
{
    for (int i = 0; i < ENDING_SIGNALS; i++)
        if (ending_signals[i] == number)
            write_whole(STDERR_FILENO, messages[i], strlen(messages[i]));
    signal_end_program(number);
}

void tell_of_interruption(void)
{
    for (int i = 0; i < ENDING_SIGNALS; i++) {
        snprintf(messages[i], sizeof messages[i],
                 "%s: the film was not written, as a signal came first: %s\n", program_name,
                 strsignal(ending_signals[i]));
        signal_catch(ending_signals[i], tell_and_end);
    }
}
