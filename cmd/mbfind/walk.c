#include "cmd/mbfind/walk.h"

struct walk walk_start(struct wide offset)
{
    return (struct walk){
        .offset = offset, .z = WIDE_ZERO, .slope = LINEAR_ZERO, .difference = WIDE_ZERO};
}

/* |part + change| - |part|, by cases of sign. Adds `fold` to *negative if the sum is. */
static struct wide folded_change(struct wide part, struct wide change, enum fold fold,
                                 unsigned *negative)
{
    const bool below = wide_plus(part, change).x < 0;
    *negative |= below ? fold : 0;
    if (below != (part.x < 0))
        change = wide_plus(wide_shifted(part, 1), change);
    change.x = below ? -change.x : change.x;
    return change;
}

/* The difference after absolute values are taken, of either part or both: `folds` has the bit
 * `first` for the real part, and the next bit for the imaginary. */
static struct wide fold_difference(struct wide difference, struct wide re, struct wide im,
                                   unsigned folds, enum fold first, unsigned *negative)
{
    struct wide x = wide_from(difference.x, 0, difference.exponent);
    struct wide y = wide_from(difference.y, 0, difference.exponent);
    if (folds & first)
        x = folded_change(re, x, first, negative);
    if (folds & first << 1)
        y = folded_change(im, y, first << 1, negative);
    return wide_plus(x, (struct wide){.y = y.x, .exponent = y.exponent});
}

/* (a^power - b^power) / (a - b), without subtracting. */
static struct wide power_quotient(struct wide a, struct wide b, unsigned power)
{
    struct wide sum = wide_plus(a, b), raised = b;
    for (unsigned i = 2; i < power; i++) {
        raised = wide_times(raised, b);
        sum = wide_plus(wide_times(sum, a), raised);
    }
    return sum;
}

/* Returns the next difference, but for the offset. */
static struct wide step_formula(struct walk *walk, const struct reference *orbit,
                                struct formula_step step)
{
    const struct fold_parts *parts = orbit->parts ? &orbit->parts[walk->at] : NULL;
    struct wide difference = walk->difference, own = walk->z, centre = orbit->z[walk->at];
    unsigned negative = 0;
    if (parts && step.folds & (ABS_X | ABS_Y))
        difference = fold_difference(difference, parts->x, parts->y, step.folds, ABS_X, &negative);
    if (step.folds & NEGATE_Y)
        difference = wide_conjugate(difference);
    formula_fold(step, &own.x, &own.y);
    formula_fold(step, &centre.x, &centre.y);
    difference = wide_times(power_quotient(own, centre, step.power), difference);
    if (parts && step.folds & (ABS_U | ABS_V))
        difference = fold_difference(difference, parts->u, parts->v, step.folds, ABS_U, &negative);
    walk->last = jacobian_at(step, walk->z, negative);
    walk->slope = jacobian_advance(walk->last, walk->slope);
    return difference;
}

static struct wide step_quadratic(struct walk *walk, const struct reference *orbit)
{
    walk->slope.a = wide_plus(wide_times(wide_shifted(walk->z, 1), walk->slope.a), WIDE_ONE);
    return wide_times(wide_plus(orbit->z[walk->at], walk->z), walk->difference);
}

bool walk_step(struct walk *walk, struct region *region)
{
    const struct formula *formula = &region->view->formula;
    const struct reference *orbit = &region->reference[walk->phase];
    const struct wide raised = region->quadratic
                                   ? step_quadratic(walk, orbit)
                                   : step_formula(walk, orbit, formula_step_at(formula, walk->n));
    walk->difference = wide_plus(raised, walk->offset);
    walk->z = wide_plus(orbit->z[++walk->at], walk->difference);
    walk->n++;
    if (walk->at == orbit->length || walk->z.exponent < walk->difference.exponent) {
        walk->difference = walk->z;
        walk->phase = walk->n % formula->count;
        walk->at = 0;
    }
    region->steps += region->quadratic ? 1 : 3; /* as they cost */
    return walk->z.exponent < ESCAPED_EXPONENT;
}
