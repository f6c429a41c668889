/*
 * A plan is a block's next steps, worked out once for all its lanes from the bounds in the cursor.
 * It ends at a point that needs a test: one where a lane may have escaped, or may be much nearer to
 * zero than the reference is. In a watched plan every point is tested.
 *
 * Speed: plain steps, which need no exponent, gain 1.2 times on 5e227.
 */
#pragma once

#include "cmd/mbcompute/formula/delta.h"
#include "cmd/mbcompute/plan/cursor.h"

enum { MOST_PLANNED = 64, MOST_WATCHED = 24 };

/* For z^2 + c: d -> (a + s d) d + b (u + iv), where u + iv is the lane's offset from the centre.
 * That form covers a step, a BLA step and a change of exponent. A plain step has an exponent of 0;
 * there s is 1, and b is the plan's `unit`. */
struct planned_step {
    double ax, ay, s, bx, by;
    bool plain;
};

/* A BLA step of another formula: d -> a d + b (u, v), in real matrices. */
struct planned_bla {
    double a[2][2], b[2][2];
};

struct general_step {
    bool is_bla;
    union {
        struct planned_bla bla;
        struct {
            struct delta_step delta;
            double dc_scale; /* the step adds this times u + iv */
        };
    };
};

struct plan_end {
    double span;         /* the steps of the orbit since the plan's start */
    bool after_long_bla; /* BLA has just passed a whole trace window; told only when tracing */
    bool by_series;
    bool watched;
    bool needs_test;
    bool near_zero; /* it needs a test, and Z is small, so that it is a good place to rebase */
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

bool cursor_needs_test(const struct cursor *cursor);

/* Makes a watched plan for z^2 + c, up to the next point near zero, and moves the cursor there.
 * Returns false unless the lanes are so large that most points would need a test anyway. */
bool plan_watched_steps(struct step_plan *plan, struct cursor *cursor);

/* Plans up to the next point that needs a test, or `most` steps, and moves the cursor there.
 * The caller must then measure the cursor's max_delta. */
void plan_steps(struct step_plan *plan, struct cursor *cursor, size_t most);
