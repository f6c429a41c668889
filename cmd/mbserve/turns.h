/* Taking turns: so many renders run at once, and the others wait in the order that they came. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct turn {
    bool granted;
    int bell; /* readable once a turn that had to wait is granted; -1 if it did not wait */
    struct turn *next;
};

/* False if too many wait already; otherwise turn_end() must follow. */
bool turn_ask(struct turn *turn, uint32_t most_running, uint32_t most_waiting);

/* Gives up a turn, or the wait for it. */
void turn_end(struct turn *turn);
