/* Small jobs on descriptors. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* Closes the descriptor unless it is -1, and sets it to -1. */
void close_if_open(int *descriptor);

/* False, with errno set, if not all could be written. */
bool write_whole(int descriptor, const void *data, size_t size);

/* A way to wake a thread from poll(): `heard` is readable from bell_ring() to bell_silence(). */
struct bell {
    int heard, rope;
};

/* On a fault it is false, with errno set, and the bell is as if closed. */
bool bell_open(struct bell *bell);

/* Safe in a signal handler. */
void bell_ring(const struct bell *bell);

/* Waits at most that long for the bell, or for ever if that is -1. False if it has not rung. */
bool bell_wait(const struct bell *bell, int milliseconds);

void bell_silence(const struct bell *bell);
void bell_close(struct bell *bell);
