/* Many pictures from a file, a line of options each. */
#pragma once

#include <stdbool.h>

/* `arguments` are the program's own, and override each line. False if any line failed. */
bool batch_run(const char *path, char *const *arguments);
