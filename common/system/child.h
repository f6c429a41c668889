/* Processes that do not outlive us, even if we are killed. */
#pragma once

#include "common/system/descriptor.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>

enum { MAX_CHILD_DESCRIPTORS = 4 };

struct child_plan {
    const char *path; /* looked for on PATH if it has no slash */
    char *const *arguments;
    const int *descriptors; /* to become its 0, 1 and so on; for -1 it keeps ours */
    int descriptor_count;
    bool own_group;          /* it leads a process group, and signals for it go to all the group */
    int death_signal;        /* what it gets if we end first: SIGINT, SIGTERM or SIGKILL */
    const struct bell *bell; /* rung when it ends */
};

/* A zeroed child is none. It must stay at one address from child_start() to child_release(). */
struct child {
    pid_t id;
    atomic_bool ended;
    int status, signal; /* once it has ended: its exit status, or else the signal that ended it */

    struct child_plan plan;
    pthread_t watcher;
    struct child *older; /* in the list of those that have not been released */
};

/* False, with errno set, if it cannot be run. */
bool child_start(struct child *child, struct child_plan plan);

void child_signal(const struct child *child, int number);

/* Waits for its end, and lets go of its id. What is left of its group then runs on. */
void child_release(struct child *child);
