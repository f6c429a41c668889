/* Numbers read whole from text, the same in every locale. A Unicode minus is a minus, and
 * 1e10, 10^10, 3*10^10 and 2^32 are all numbers. */
#pragma once

#include "common/base/fault.h"

#include <stddef.h>
#include <stdint.h>

/* Returns the one spelling of the number that keeps all its digits, to free; NULL on a fault. */
char *number_canonical(const char *text, struct fault *fault);

/* The same, for a number that must be above zero. */
char *number_positive(const char *text, struct fault *fault);

/* Returns the negative of a canonical number, to free. */
char *number_negated(const char *canonical);

/* Reads an integer in any spelling, such as 1e6. */
bool number_whole(const char *text, uint32_t min, uint32_t max, uint32_t *value,
                  struct fault *fault);

/* The same, for a `max` of up to 2^53. */
bool number_count(const char *text, uint64_t min, uint64_t max, uint64_t *value,
                  struct fault *fault);

bool number_real(const char *text, double min, double max, double *value, struct fault *fault);

/* The length of the x, * or multiplication sign that starts here, or 0. */
size_t times_sign_length(const char *text);

/* Reads RE,IM or RE+IMi, with or without brackets, into two canonical numbers, to free. */
bool number_complex(const char *text, char **re, char **im, struct fault *fault);

/* The shortest text that reads back as the same double. */
struct number_text {
    char text[32];
};
struct number_text number_shortest(double value);
