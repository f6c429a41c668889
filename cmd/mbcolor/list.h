/* Lists of what mbcolor knows: names alone for scripts, and more on a terminal. */
#pragma once

void list_palettes(const char *path);
void list_methods(const char *path);
