/* Messages on standard error, as one line: "program: cause". */
#pragma once

#include "common/base/macros.h"

enum { EXIT_USAGE = 2 };

extern const char *program_name;

/* Runs before any message, to clear what else is on the terminal's last line. */
extern void (*before_message)(void);

/* Runs before a fault or a signal ends the program, to remove unfinished output. */
extern void (*before_death)(void);

void complain(const char *format, ...) PRINTF_LIKE(1);

/* "program: warning: ...", for what the user should know of work that goes on. */
#define WARNING_MARK "warning: "
#define warning(...) complain(WARNING_MARK __VA_ARGS__)

/* Exit with status 1 and 2. Any thread may call them; only the first caller is heard. */
_Noreturn void die(const char *format, ...) PRINTF_LIKE(1);
_Noreturn void die_usage(const char *format, ...) PRINTF_LIKE(1);

/* Exits with status 1, when the cause has been given already. */
_Noreturn void die_quietly(void);
