#include "common/system/spawn.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <spawn.h>
#include <unistd.h>

extern char **environ; /* NOLINT(readability-redundant-declaration) */

const bool spawn_ties_children = false;

/* macOS has no pipe2(), so a new pipe is open to children for an instant, and none may start then.
 * If a child kept the pipe's writing end, its reader would not see the end of the data. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

bool pipe_open(int ends[2])
{
    pthread_mutex_lock(&lock);
    const bool made = !pipe(ends);
    for (int i = 0; i < 2; i++)
        if (made)
            fcntl(ends[i], F_SETFD, FD_CLOEXEC);
        else
            ends[i] = -1;
    pthread_mutex_unlock(&lock);
    return made;
}

/* A descriptor whose number is another's place is copied out of the way, into `copies`. */
static int plan_descriptors(posix_spawn_file_actions_t *actions, const struct spawn_plan *plan,
                            int *copies)
{
    int error = 0;
    for (int i = 0; i < plan->descriptor_count && !error; i++) {
        int source = plan->descriptors[i];
        if (source < 0)
            continue;
        if (source < plan->descriptor_count)
            source = copies[i] = fcntl(source, F_DUPFD_CLOEXEC, plan->descriptor_count);
        error = source < 0 ? errno : posix_spawn_file_actions_adddup2(actions, source, i);
    }
    return error;
}

int spawn(pid_t *id, const struct spawn_plan *plan, const sigset_t *usual, const sigset_t *blocked)
{
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK |
                                              (plan->own_group ? POSIX_SPAWN_SETPGROUP : 0));
    posix_spawnattr_setsigdefault(&attributes, usual);
    posix_spawnattr_setsigmask(&attributes, blocked);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    int copies[MAX_CHILD_DESCRIPTORS] = {-1, -1, -1, -1};
    int error = plan_descriptors(&actions, plan, copies);
    if (!error) {
        pthread_mutex_lock(&lock);
        error = posix_spawnp(id, plan->path, &actions, &attributes, plan->arguments, environ);
        pthread_mutex_unlock(&lock);
    }
    for (int i = 0; i < MAX_CHILD_DESCRIPTORS; i++)
        if (copies[i] >= 0)
            close(copies[i]);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}
