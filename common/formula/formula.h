/*
 * What is iterated. A formula is one step, or a hybrid of several that take turns. Step n is the
 * one that takes z(n) to z(n + 1), and a turn is one pass through all the steps of a hybrid.
 *
 * The rest of the project asks a formula the questions below. What a step is made of is in fold.h,
 * which is for the folders named formula, and for translating other programs' formulas.
 */
#pragma once

#include "common/base/fault.h"

#include <stddef.h>
#include <stdint.h>

enum { LEAST_POWER = 2, MAX_POWER = 16, MAX_HYBRID = 16 };

struct formula {
    struct formula_step {
        uint8_t folds; /* those of some named formula */
        uint8_t power; /* 0 until formula_settle(), if none was given */
    } step[MAX_HYBRID];
    uint32_t count;
};

/* z^2 + c */
extern const struct formula formula_quadratic;

/* The names that formula_parse() knows; NULL past the last. */
const char *formula_name(size_t position);

/* Reads NAME[:POWER][,NAME[:POWER]...]. */
bool formula_parse(struct formula *formula, const char *text, struct fault *fault);

/* Gives `power` to the steps that have none, and drops repeats of the whole list. A zeroed formula
 * becomes mandelbrot. */
void formula_settle(struct formula *formula, uint32_t power);

/* True if formula_settle() would have no use for that power, as every step names its own, and if
 * some step names another. */
bool formula_overrules_power(const struct formula *formula, uint32_t power);

/* Returns the text, to free, that formula_parse() reads back. */
char *formula_text(const struct formula *formula);

/* True for z^2 + c, and for a zeroed formula. */
bool formula_is_quadratic(const struct formula *formula);

/* True if it has a complex derivative, and so needs no Jacobian. */
bool formula_is_holomorphic(const struct formula *formula);

/* True if it takes absolute values, and so creases the plane. Such sets have chaotic regions. */
bool formula_has_creases(const struct formula *formula);

/* True if any attracting cycle draws the orbit of zero to it, as by Fatou's theorem. */
bool formula_cycle_attracts_zero(const struct formula *formula);

/* True if custom draws it with the imaginary axis pointing down, as the Burning Ship. */
bool formula_is_drawn_down(const struct formula *formula);

uint32_t formula_highest_power(const struct formula *formula);

/* The geometric mean. */
double formula_mean_power(const struct formula *formula);

/* Takes step n in doubles. */
void formula_iterate(const struct formula *formula, uint64_t n, double *x, double *y, double cx,
                     double cy);

/* The steps in a turn; 0 for a zeroed formula. */
static inline uint32_t formula_length(const struct formula *formula)
{
    return formula->count;
}

/* The place of step n within its turn. */
static inline uint32_t formula_phase(const struct formula *formula, uint64_t n)
{
    return formula->count > 1 ? (uint32_t)(n % formula->count) : 0;
}

/* Step n raises |z| to this power, whatever else it does. */
static inline unsigned formula_power(const struct formula *formula, uint64_t n)
{
    return formula->step[formula_phase(formula, n)].power;
}
