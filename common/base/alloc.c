#include "common/base/alloc.h"

#include "common/base/die.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void *checked(void *memory, size_t size)
{
    if (!memory)
        die("out of memory (%zu more bytes were needed)", size);
    return memory;
}

void *xmalloc(size_t size)
{
    return checked(malloc(MAX(size, 1)), size);
}

void *xcalloc(size_t count, size_t size)
{
    return checked(calloc(MAX(count, 1), MAX(size, 1)), count * size);
}

void *xrealloc(void *memory, size_t size)
{
    return checked(realloc(memory, MAX(size, 1)), size);
}

char *xstrdup(const char *text)
{
    return xstrndup(text, strlen(text));
}

char *xstrndup(const char *text, size_t length)
{
    return checked(strndup(text, length), length);
}

char *xformat(const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, args) + 1;
    va_end(args);
    char *text = xmalloc(size);
    va_start(args, format);
    vsnprintf(text, size, format, args);
    va_end(args);
    return text;
}

void replace_text(char **place, char *text)
{
    free(*place);
    *place = text;
}

void *grow_array(void *items, size_t count, size_t item_size)
{
    /* The capacity is the next power of two, so it need not be stored. */
    if (count & (count - 1))
        return items;
    return xrealloc(items, MAX(2 * count, 1) * item_size);
}
