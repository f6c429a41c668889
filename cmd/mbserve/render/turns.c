#include "cmd/mbserve/render/turns.h"

#include <pthread.h>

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
    *turn = (struct turn){.granted = running < most_running, .bell = {-1, -1}, .next = NULL};
    if (turn->granted) {
        running++;
    } else if (waiting < most_waiting && bell_open(&turn->bell)) {
        *link_to(NULL) = turn;
        waiting++;
    }
    const bool taken = turn->granted || turn->bell.heard >= 0;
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
        bell_ring(&first->bell);
        first = first->next;
        waiting--;
    } else {
        running--;
    }
    pthread_mutex_unlock(&lock);
    bell_close(&turn->bell);
}
