/* Running another package's program, ffmpeg or chafa, with no shell. It ends when we do. */
#pragma once

#include "common/system/child.h"
#include "common/text/words.h"

enum { TOOL_FILE = 3 };

struct tool_ends {
    int input, output;
    int file; /* becomes its descriptor TOOL_FILE, for an argument to name by draft_path() */
};

/* It must stay at one address while it runs. */
struct tool {
    char name[16];
    struct child child;
    struct bell ended;
    int messages; /* a file that holds its standard error */
};

bool tool_is_installed(const char *name);

/* Dies if it cannot be run. It gets `death_signal` if we end first. */
void tool_start(struct tool *tool, const struct words *arguments, struct tool_ends ends,
                int death_signal);

/* Dies, with the cause that it gave, unless it succeeds. */
void tool_wait(struct tool *tool);

/* Runs a command line, and tells whether what it prints holds the text. Dies if it fails. */
bool tool_prints(const char *command, const char *text);
