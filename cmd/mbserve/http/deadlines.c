#include "cmd/mbserve/http/deadlines.h"

#include "common/base/alloc.h"
#include "common/cli/progress.h"

#include <fcntl.h>
#include <math.h>
#include <pthread.h>
#include <sys/socket.h>
#include <unistd.h>

struct deadline {
    int socket; /* our own copy, as the library's number may go to another connection */
    double time;
    struct deadline *next;
};

static struct deadline *deadlines;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

struct deadline *deadline_open(int socket)
{
    struct deadline *deadline = xmalloc(sizeof *deadline);
    *deadline = (struct deadline){.socket = fcntl(socket, F_DUPFD_CLOEXEC, 0), .time = INFINITY};
    /* With no descriptor to spare it could not be watched. */
    if (deadline->socket < 0)
        shutdown(socket, SHUT_RDWR);
    pthread_mutex_lock(&lock);
    deadline->next = deadlines;
    deadlines = deadline;
    pthread_mutex_unlock(&lock);
    return deadline;
}

void deadline_close(struct deadline *deadline)
{
    pthread_mutex_lock(&lock);
    struct deadline **link = &deadlines;
    while (*link != deadline)
        link = &(*link)->next;
    *link = deadline->next;
    pthread_mutex_unlock(&lock);
    if (deadline->socket >= 0)
        close(deadline->socket);
    free(deadline);
}

void deadline_set(struct deadline *deadline, double seconds)
{
    pthread_mutex_lock(&lock);
    deadline->time = seconds_now() + seconds;
    pthread_mutex_unlock(&lock);
}

void deadlines_enforce(void)
{
    pthread_mutex_lock(&lock);
    const double now = seconds_now();
    for (const struct deadline *at = deadlines; at; at = at->next)
        if (at->time < now)
            shutdown(at->socket, SHUT_RDWR);
    pthread_mutex_unlock(&lock);
}
