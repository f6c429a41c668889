/* Formulas. A step folds z = x + iy, raises it to a power, folds the result u + iv, and adds c. */
#pragma once

#include "common/base/fault.h"

#include <stddef.h>
#include <stdint.h>

enum { LEAST_POWER = 2, MAX_POWER = 16, MAX_HYBRID = 16 };

/* They apply in this order. */
enum fold { ABS_X = 1, ABS_Y = 2, NEGATE_Y = 4, ABS_U = 8, ABS_V = 16 };
enum { ABS_FOLDS = ABS_X | ABS_Y | ABS_U | ABS_V };

struct named_formula {
    const char *name;
    unsigned folds;
    bool drawn_down; /* by custom, with the imaginary axis pointing down */
};

/* Ends with a zeroed entry. */
extern const struct named_formula named_formulas[];

struct formula_step {
    uint8_t folds; /* those of some named formula */
    uint8_t power; /* 0 until formula_settle(), if none was given */
};

/* A hybrid has several steps: the one from z(n) is number n mod count. */
struct formula {
    struct formula_step step[MAX_HYBRID];
    uint32_t count;
};

/* Reads NAME[:POWER][,NAME[:POWER]...]. */
bool formula_parse(struct formula *formula, const char *text, struct fault *fault);

/* Gives `power` to the steps that have none, and drops repeats of the whole list. A zeroed formula
 * becomes mandelbrot. */
void formula_settle(struct formula *formula, uint32_t power);

/* Returns the text, to free, that formula_parse() reads back. */
char *formula_text(const struct formula *formula);

/* NULL if no formula has just these folds. */
const struct named_formula *formula_named_by(unsigned folds);

/* True for z^2 + c, and for a zeroed formula. */
bool formula_is_quadratic(const struct formula *formula);

/* The folds of all its steps together. Without any, it is holomorphic. */
unsigned formula_folds(const struct formula *formula);

uint32_t formula_highest_power(const struct formula *formula);

/* The geometric mean. */
double formula_mean_power(const struct formula *formula);

/* Applies the folds that come before the power. */
void formula_fold(struct formula_step step, double *x, double *y);

/* Takes the step from z(n) in doubles. */
void formula_iterate(const struct formula *formula, uint64_t n, double *x, double *y, double cx,
                     double cy);

static inline struct formula_step formula_step_at(const struct formula *formula, uint64_t n)
{
    return formula->step[formula->count > 1 ? n % formula->count : 0];
}
