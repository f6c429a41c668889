/* A bar, a percentage and the time left, on standard error. Any thread may report. */
#pragma once

#include "common/text/words.h"

#include <stdint.h>

enum progress_choice { PROGRESS_ON_TERMINAL, PROGRESS_ALWAYS, PROGRESS_NEVER };

void progress_choose(enum progress_choice choice);
enum progress_choice progress_choice(void);

/* Adds the option, if any, that makes another of our programs choose as we did. */
void progress_pass_on(struct words *arguments);

/* Says that `done` of `total` units of a task are done. `frame` counts from 1; 0 if there is
 * none. Nothing shows in the first half second, unless it is forced. */
void progress_report(const char *task, uint64_t frame, uint64_t done, uint64_t total);

/* The same for a task that may end at any step. It shows no bar, and only a bound on the time. */
void progress_report_up_to(const char *task, uint64_t step, uint64_t most);

/* Ends the line of the bar, if one was drawn. */
void progress_end(void);

/* Seconds on a clock that only goes forward. */
double seconds_now(void);
