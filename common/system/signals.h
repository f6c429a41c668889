/* The signals that ask a program to end. Those that it was started to ignore, as under nohup or in
 * the background of a script, stay ignored. */
#pragma once

#include <signal.h>
#include <stdbool.h>

enum { ENDING_SIGNALS = 6 };
extern const int ending_signals[ENDING_SIGNALS];

bool signal_is_ignored(int number);

/* Sets the handler, unless the signal is ignored. Other signals wait while the handler runs. */
void signal_catch(int number, void (*handler)(int));

/* A handler that runs before_death, and then lets the signal end the program. */
void signal_end_program(int number);

/* From now on a write to a closed pipe fails with EPIPE. A SIGPIPE from another process still ends
 * us, since that is how a pipeline ends its stages with no word. */
void signals_survive_closed_pipes(void);

/* From now on an ending signal does nothing but make the returned descriptor readable. */
int signals_defer(void);

/* Undoes signals_defer(). A signal that came meanwhile now takes effect. */
void signals_resume(void);

/* Blocks every signal in this thread, and returns the mask for signals_unblock() to put back. */
sigset_t signals_block(void);
void signals_unblock(sigset_t before);
