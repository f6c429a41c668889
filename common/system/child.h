/* Processes that do not outlive us, even if we are killed.
 * The kernel ties them to the thread that starts them, so that thread must wait for them. */
#pragma once

#include <stddef.h>
#include <sys/types.h>

enum { MAX_CHILD_DESCRIPTORS = 5 };

struct child_plan {
    const char *path; /* looked for on PATH if it has no slash */
    char *const *arguments;
    const int *descriptors; /* to become its 0, 1 and so on; for -1 it keeps ours */
    int descriptor_count;
    pid_t group;      /* the process group to join, or 0 to stay in ours */
    int death_signal; /* what it gets when we end */
};

/* Returns its id, or -1 with errno set if it cannot be run. */
pid_t child_start(struct child_plan plan);

/* Starts a process that leads a new group, and kills all of the group when we end. Only SIGKILL
 * ends it before that. Returns its id, which is the group's too, or -1 with errno set. */
pid_t child_start_guard(void);
