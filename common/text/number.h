/* Numbers read whole from text, the same in every locale. A Unicode minus is a minus. */
#pragma once

#include "common/base/fault.h"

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

bool number_real(const char *text, double min, double max, double *value, struct fault *fault);

/* Reads RE,IM or RE+IMi into two canonical numbers, to free. */
bool number_complex(const char *text, char **re, char **im, struct fault *fault);

/* The shortest text that reads back as the same double. */
struct number_text {
    char text[32];
};
struct number_text number_shortest(double value);
