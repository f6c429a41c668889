#include "cmd/mbserve/turns.h"

#include <pthread.h>
#include <sys/eventfd.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static uint32_t running, waiting;
static struct turn *first;

/* The link that points at a turn; at NULL, that is the end of the line. */
static struct turn **link_to(const struct turn *turn)
{
    struct turn **link = &first;
    while (*link && *link != turn)
        link = &(*link)->next;
    return link;
}

bool turn_ask(struct turn *turn, uint32_t most_running, uint32_t most_waiting)
{
    pthread_mutex_lock(&lock);
    *turn = (struct turn){.granted = running < most_running, .bell = -1, .next = NULL};
    if (turn->granted) {
        running++;
    } else if (waiting < most_waiting && (turn->bell = eventfd(0, EFD_CLOEXEC)) >= 0) {
        *link_to(NULL) = turn;
        waiting++;
    }
    const bool taken = turn->granted || turn->bell >= 0;
    pthread_mutex_unlock(&lock);
    return taken;
}

void turn_end(struct turn *turn)
{
    pthread_mutex_lock(&lock);
    if (!turn->granted) {
        *link_to(turn) = turn->next;
        waiting--;
    } else if (first) {
        first->granted = true;
        eventfd_write(first->bell, 1);
        first = first->next;
        waiting--;
    } else {
        running--;
    }
    pthread_mutex_unlock(&lock);
    if (turn->bell >= 0)
        close(turn->bell);
}
