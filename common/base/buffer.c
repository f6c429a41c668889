#include "common/base/buffer.h"

#include "common/base/alloc.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void *buffer_reserve(struct buffer *buffer, size_t size)
{
    if (!buffer->data || size > buffer->capacity) {
        buffer->capacity = MAX(size, buffer->capacity + buffer->capacity / 2);
        buffer->data = xrealloc(buffer->data, buffer->capacity);
    }
    return buffer->data;
}

void buffer_add(struct buffer *buffer, const void *data, size_t size)
{
    char *start = buffer_reserve(buffer, buffer->length + size + 1);
    memcpy(start + buffer->length, data, size);
    buffer->length += size;
    start[buffer->length] = '\0';
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_byte(struct buffer *buffer, int byte)
{
    const char value = (char)byte;
    buffer_add(buffer, &value, 1);
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    const size_t size = (size_t)vsnprintf(NULL, 0, format, args);
    va_end(args);

    char *start = buffer_reserve(buffer, buffer->length + size + 1);
    va_start(args, format);
    vsnprintf(start + buffer->length, size + 1, format, args);
    va_end(args);
    buffer->length += size;
}

char *buffer_take(struct buffer *buffer)
{
    buffer_add(buffer, "", 0);
    char *text = buffer->data;
    *buffer = (struct buffer){0};
    return text;
}

void buffer_free(struct buffer *buffer)
{
    free(buffer->data);
    *buffer = (struct buffer){0};
}
