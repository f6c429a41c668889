#include "common/base/fault.h"

#include <stdarg.h>
#include <stdio.h>

void make_printable(char *text)
{
    for (; *text; text++)
        if ((unsigned char)*text < ' ' || *text == '\x7f')
            *text = '?';
}

void fault_set(struct fault *fault, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    vsnprintf(fault->text, sizeof fault->text, format, args);
    va_end(args);
    make_printable(fault->text);
}

void fault_prefix(struct fault *fault, const char *format, ...)
{
    const struct fault cause = *fault;
    char place[sizeof fault->text / 2];
    va_list args;
    va_start(args, format);
    vsnprintf(place, sizeof place, format, args);
    va_end(args);
    fault_set(fault, "%s: %s", place, cause.text);
}
