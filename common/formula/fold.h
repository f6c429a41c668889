/* What a step is made of. It folds z = x + iy, raises that to a power, folds the result u + iv, and
 * adds c. A fold takes the absolute value of a part, or negates it. */
#pragma once

#include "common/formula/formula.h"

/* They apply in this order. */
enum fold { ABS_X = 1, ABS_Y = 2, NEGATE_Y = 4, ABS_U = 8, ABS_V = 16 };
enum { ABS_FOLDS = ABS_X | ABS_Y | ABS_U | ABS_V };

struct named_formula {
    const char *name;
    unsigned folds;
    bool drawn_down;
};

/* Ends with a zeroed entry. */
extern const struct named_formula named_formulas[];

/* Applies the folds that come before the power. */
void fold_point(struct formula_step step, double *x, double *y);

static inline struct formula_step formula_step_at(const struct formula *formula, uint64_t n)
{
    return formula->step[formula_phase(formula, n)];
}
