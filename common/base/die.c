#include "common/base/die.h"

#include "common/base/fault.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *program_name = "mbtools";
void (*before_message)(void);
void (*before_death)(void);

__attribute__((format(printf, 1, 0))) static void report(const char *format, va_list args)
{
    char line[2048];
    vsnprintf(line, sizeof line, format, args);
    make_printable(line);
    if (before_message)
        before_message();
    fprintf(stderr, "%s: %s\n", program_name, line);
}

/* Other threads may still be at work, so exit handlers must not run. */
static _Noreturn void leave(int status)
{
    if (before_death)
        before_death();
    _exit(status);
}

void complain(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    report(format, args);
    va_end(args);
}

void die(const char *format, ...)
{
    va_list args;
    flockfile(stderr);
    va_start(args, format);
    report(format, args);
    va_end(args);
    leave(EXIT_FAILURE);
}

void die_usage(const char *format, ...)
{
    va_list args;
    flockfile(stderr);
    va_start(args, format);
    report(format, args);
    va_end(args);
    leave(EXIT_USAGE);
}

void die_quietly(void)
{
    leave(EXIT_FAILURE);
}
