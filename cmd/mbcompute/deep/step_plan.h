/* Planning a block's next steps, once for all its lanes, from a bound on their differences. */
#pragma once

#include "cmd/mbcompute/deep/course.h"

enum { MOST_PLANNED = 64, MOST_WATCHED = 24 };

/* d -> (a + s d) d + b (u + iv). That is a step, a BLA step, a change of exponent, or all at once.
 * A plain one is a step with an exponent of 0, where s is 1 and b is the plan's `unit`. */
struct planned_step {
    double ax, ay, s, bx, by;
    bool plain;
};

/* For other formulas: d -> a d + b (u, v), in real matrices. */
struct planned_skip {
    double a[2][2], b[2][2];
};

/* And a step, as in reference_terms, that adds b (u + iv). */
struct planned_terms {
    double parts[FOLD_PARTS], x, y, s, gain, b;
};

struct general_step {
    struct formula_step of; /* a power of 0 for a skip */
    union {
        struct planned_skip skip;
        struct planned_terms terms;
    };
};

struct plan_end {
    double span;  /* the steps of the orbit since the plan's start */
    bool skipped; /* it ends a BLA run longer than a trace; only told when tracing */
    bool by_series;
    bool watched;   /* every step was risky, and so each is tested */
    bool risky;     /* a sample may have escaped, or be much nearer zero than Z is */
    bool near_zero; /* and Z is small, so that it is a good place to rebase */
};

struct step_plan {
    union {
        struct planned_step step[MOST_PLANNED]; /* for z^2 + c */
        struct general_step general[MOST_PLANNED];
    };
    size_t count;
    double unit;
    struct plan_end end;
};

/* True if a sample may have escaped here, or be much nearer zero than Z is. */
bool course_is_risky(const struct course *course);

/* For z^2 + c, where lanes are so large that most steps are risky: plans a run of plain ones, up to
 * the next near zero. Returns false anywhere else. */
bool plan_watched_steps(struct step_plan *plan, struct course *course);

/* Plans up to the next risky point, or `most` steps, and moves the course there. Its reach is left
 * for the caller to measure. */
void plan_steps(struct step_plan *plan, struct course *course, size_t most);
