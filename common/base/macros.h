/* Small helpers that C lacks. MIN and MAX evaluate their arguments twice. */
#pragma once

#include <sys/param.h>

#define LENGTH(array) (sizeof(array) / sizeof((array)[0]))
#define CLAMP(value, low, high) MIN(MAX(value, low), high)
#define DIVIDE_UP(value, divisor) (((value) + (divisor)-1) / (divisor))
#define PRINTF_LIKE(position) __attribute__((format(printf, position, (position) + 1)))
