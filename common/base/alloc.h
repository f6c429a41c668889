/* Allocation that dies with a message in place of returning NULL. */
#pragma once

#include "common/base/macros.h"

#include <stddef.h>
#include <stdlib.h>

#define NEVER_NULL __attribute__((returns_nonnull))

NEVER_NULL void *xmalloc(size_t size);
NEVER_NULL void *xcalloc(size_t count, size_t size);
NEVER_NULL void *xrealloc(void *memory, size_t size);
NEVER_NULL char *xstrdup(const char *text);
NEVER_NULL char *xstrndup(const char *text, size_t length);
NEVER_NULL char *xformat(const char *format, ...) PRINTF_LIKE(1);

/* Frees *place and puts `text`, which it then owns, there. */
void replace_text(char **place, char *text);

/* Makes room for one more item in an array that only this function has sized. */
NEVER_NULL void *grow_array(void *items, size_t count, size_t item_size);
