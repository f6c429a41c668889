/* Taking turns: so many renders run at once, and the others wait in the order that they came. */
#pragma once

#include "common/system/descriptor.h"

#include <stdint.h>

struct turn {
    bool granted;
    struct bell bell; /* rings when a turn that had to wait is granted; else it is closed */
    struct turn *next;
};

/* False if too many wait already; otherwise turn_end() must follow. */
bool turn_ask(struct turn *turn, uint32_t most_running, uint32_t most_waiting);

/* Gives up a turn, or the wait for it. */
void turn_end(struct turn *turn);
