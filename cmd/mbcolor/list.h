/* Lists of what mbcolor knows. */
#pragma once

/* Names alone for scripts, and more on a terminal. */
void list_palettes(const char *path);
void list_methods(const char *path);

/* A line for each look: its name, and the options that it stands for. */
void list_looks(const char *path);
