#include "cmd/mbfind/walk.h"

struct walk walk_start(struct floatexp offset)
{
    return (struct walk){
        .offset = offset, .z = FLOATEXP_ZERO, .slope = LINEAR_ZERO, .difference = FLOATEXP_ZERO};
}

/* Returns the next difference, but for the offset. */
static struct floatexp step_formula(struct walk *walk, const struct reference *orbit,
                                    const struct formula *formula)
{
    struct floatexp difference = walk->difference;
    walk->last = jacobian_delta_step(formula, walk->n, walk->z, orbit->z[walk->at],
                                     orbit->parts ? &orbit->parts[walk->at] : NULL, &difference);
    walk->slope = jacobian_advance(walk->last, walk->slope);
    return difference;
}

static struct floatexp step_quadratic(struct walk *walk, const struct reference *orbit)
{
    walk->slope.a =
        floatexp_plus(floatexp_times(floatexp_shifted(walk->z, 1), walk->slope.a), FLOATEXP_ONE);
    return floatexp_times(floatexp_plus(orbit->z[walk->at], walk->z), walk->difference);
}

bool walk_step(struct walk *walk, struct region *region)
{
    const struct formula *formula = &region->view->formula;
    const struct reference *orbit = &region->reference[walk->phase];
    const struct floatexp raised =
        region->quadratic ? step_quadratic(walk, orbit) : step_formula(walk, orbit, formula);
    walk->difference = floatexp_plus(raised, walk->offset);
    walk->z = floatexp_plus(orbit->z[++walk->at], walk->difference);
    walk->n++;
    if (walk->at == orbit->length || walk->z.exponent < walk->difference.exponent) {
        walk->difference = walk->z;
        walk->phase = formula_phase(formula, walk->n);
        walk->at = 0;
    }
    region->steps += region->quadratic ? 1 : 3; /* as they cost */
    return walk->z.exponent < ESCAPED_EXPONENT;
}
