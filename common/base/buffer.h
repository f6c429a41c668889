/* Bytes that grow. A zeroed buffer is empty; what is added is always followed by a NUL. */
#pragma once

#include "common/base/macros.h"

#include <stddef.h>

struct buffer {
    char *data;
    size_t length, capacity;
};

/* Returns memory for `size` bytes in all, keeping the contents and the length. */
void *buffer_reserve(struct buffer *buffer, size_t size);

void buffer_add(struct buffer *buffer, const void *data, size_t size);
void buffer_add_text(struct buffer *buffer, const char *text);
void buffer_add_byte(struct buffer *buffer, int byte);
void buffer_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);

/* Hands the contents over as a string to free, and leaves the buffer empty. */
char *buffer_take(struct buffer *buffer);

void buffer_free(struct buffer *buffer);
