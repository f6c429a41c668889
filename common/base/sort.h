/* Sorting. */
#pragma once

#include <stddef.h>

/* Into rising order. None may be NaN. */
void sort_numbers(double *numbers, size_t count);
