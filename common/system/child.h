/* Processes that do not outlive us, even if we are killed. */
#pragma once

#include "common/system/descriptor.h"
#include "common/system/spawn.h"

#include <pthread.h>
#include <stdatomic.h>

/* A zeroed child is none. It must stay at one address from child_start() to child_release(). */
struct child {
    pid_t id;
    atomic_bool ended;
    int status, signal; /* once it has ended: its exit status, or else the signal that ended it */

    struct spawn_plan plan;
    const struct bell *bell;
    pthread_t watcher;
    struct child *older; /* in the list of those that the guard is to end */
};

/* The bell rings when it ends, and the calling thread must last until then.
 * False, with errno set, if it cannot be run. */
bool child_start(struct child *child, struct spawn_plan plan, const struct bell *bell);

void child_signal(const struct child *child, int number);

/* Waits for its end, and lets go of its id. What is left of its group then runs on. */
void child_release(struct child *child);
