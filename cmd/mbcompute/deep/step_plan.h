/* Planning a cohort's next moves, once for all its lanes, from a bound on their differences. */
#pragma once

#include "cmd/mbcompute/deep/perturbed.h"

enum { MOST_MOVES = 64 };

/* d -> (a + s d) d + b (u + iv). That is a step, a skip, a change of exponent, or all at once.
 * A plain move is a step with an exponent of 0, where s is 1 and b is the route's `unit`. */
struct move {
    double ax, ay, s, bx, by;
    bool plain;
};

struct route {
    struct move move[MOST_MOVES];
    size_t count;
    double unit;
    bool risky;     /* at its end a sample may have escaped, or be much nearer zero than Z is */
    bool near_zero; /* and Z is small there, so that it is a good place to rebase */
};

/* Plans up to the next risky point, and moves the cohort's place and exponent there. */
void route_plan(struct route *route, struct cohort *cohort);
