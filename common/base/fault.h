/* Why a parser refused its input. Parsers never exit, so batches and servers can go on. */
#pragma once

#include "common/base/macros.h"

#include <stdbool.h>

struct fault {
    char text[512];
};

/* Records the cause as one printable line. */
void fault_set(struct fault *fault, const char *format, ...) PRINTF_LIKE(2);

/* Puts a place, such as a file or an option, before the recorded cause. */
void fault_prefix(struct fault *fault, const char *format, ...) PRINTF_LIKE(2);

/* The same two as expressions that are false, for `return FAIL(...)`. */
#define FAIL(...) (fault_set(__VA_ARGS__), false)
#define FAIL_WITHIN(...) (fault_prefix(__VA_ARGS__), false)

/* Replaces control characters, so that quoted input cannot break a line or drive a terminal. */
void make_printable(char *text);
