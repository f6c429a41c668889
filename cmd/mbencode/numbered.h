/* Names for numbered files, such as frame%04d.png. The pattern never reaches printf. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* True if the name holds a %d, %4d or %04d. */
bool is_numbered(const char *pattern);

/* Returns the name, to free, with the number for each of those, and % for each %%. */
char *numbered_name(const char *pattern, uint64_t number);
