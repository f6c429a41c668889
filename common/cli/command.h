/* What every program does first: read its arguments, and answer --help and --version. */
#pragma once

#include "common/cli/options.h"

struct command {
    const char *name;
    const char *usage;   /* what follows the name in the usage line */
    const char *summary; /* the paragraph under it */
    size_t max_operands;
    bool names_own_output;                 /* leave out the usual -o */
    const struct option_group *neighbours; /* options that are often given to us by mistake */
};

struct invocation {
    const char *output; /* NULL for standard output */
    struct words operands;
};

/* Returns only if there is work to do; wrong usage ends the program with status 2. */
const struct invocation *command_start(const struct command *command,
                                       const struct option_group *groups, int argc, char **argv);

/* The file that a filter should read: its operand, or "-" for standard input. */
const char *command_input(void);

/* The options that every program has, to read the arguments again. */
struct option_group command_usual_options(void);
