/* Starting a process, and making the pipes that it must not inherit by chance.
 * linux/spawn.c and posix/spawn.c are twins, and make builds one. */
#pragma once

#include <signal.h>
#include <stdbool.h>
#include <sys/types.h>

enum { MAX_CHILD_DESCRIPTORS = 4 };

struct spawn_plan {
    const char *path; /* looked for on PATH if it has no slash */
    char *const *arguments;
    const int *descriptors; /* to become its 0, 1 and so on; for -1 it keeps ours */
    int descriptor_count;
    bool own_group;   /* it leads a process group, and signals for it go to all the group */
    int death_signal; /* what it is to get if we end first: SIGINT, SIGTERM, SIGKILL or 0 */
};

/* True if the kernel sends the death signal, which it does when the starting thread ends. */
extern const bool spawn_ties_children;

/* The signals in `usual` get their default action, and those in `blocked` are blocked.
 * Returns 0 or an error number. */
int spawn(pid_t *id, const struct spawn_plan *plan, const sigset_t *usual, const sigset_t *blocked);

/* As pipe(), but both ends close on exec. On a fault it is false, errno is set, and both are -1. */
bool pipe_open(int ends[2]);
