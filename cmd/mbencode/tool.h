/* Running another package's program, ffmpeg or chafa, with no shell. It ends when we do. */
#pragma once

#include "common/text/words.h"

#include <sys/types.h>

enum { TOOL_FILE = 3 };

struct tool_ends {
    int input, output;
    int file; /* becomes its descriptor TOOL_FILE, for an argument to name by descriptor_path() */
};

struct tool {
    char name[16];
    pid_t id;
    int messages; /* a file that holds its standard error */
};

bool tool_is_installed(const char *name);

/* Dies if it cannot be run. */
struct tool tool_start(const struct words *arguments, struct tool_ends ends);

/* Dies, with the cause that it gave, unless it succeeds. */
void tool_wait(struct tool *tool);
