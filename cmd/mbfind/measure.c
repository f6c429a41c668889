/* Let F be the map from z(1) to z(period), with the derivatives Fz and Fc, and g the first step
 * without its c. Near a nucleus a whole period is w -> Fz g(w) + Fc dc: the first step again, but
 * for a change of coordinates, which is the copy's map. */
#include "cmd/mbfind/measure.h"

#include "cmd/mbfind/walk.h"

enum { NUDGE_BITS = SETTLED_BITS - 6, RING_POINTS = 12, MOST_HELD = 2, RING_PERIODS = 12 };

double set_radius(const struct view *view)
{
    return exp2(1.0 / (formula_power(&view->formula, 0) - 1));
}

/* The size is 1/(Fc Fz). The shape, after Dolotin and Morozov, is -size (Fcc/2Fc + Fcz/Fz): near 0
 * for a cardioid and near 1 for a disc. */
static bool measure_quadratic(struct region *region, struct nucleus *nucleus)
{
    struct floatexp fz = FLOATEXP_ONE, fcc = FLOATEXP_ZERO, fcz = FLOATEXP_ZERO;
    struct walk walk = walk_start(nucleus->offset);
    for (walk_step(&walk, region); walk.n < nucleus->period; walk_step(&walk, region)) {
        const struct floatexp z = walk.z, fc = walk.slope.a;
        if (nucleus->period % walk.n == 0 &&
            region_is_within(region, floatexp_over(z, fc), SETTLED_BITS - 4))
            return false;
        fcc = floatexp_shifted(floatexp_plus(floatexp_times(z, fcc), floatexp_times(fc, fc)), 1);
        fcz = floatexp_shifted(floatexp_plus(floatexp_times(z, fcz), floatexp_times(fc, fz)), 1);
        fz = floatexp_shifted(floatexp_times(z, fz), 1);
    }
    const struct floatexp size = floatexp_inverse(floatexp_times(walk.slope.a, fz));
    const struct floatexp bend = floatexp_plus(
        floatexp_over(fcc, floatexp_shifted(walk.slope.a, 1)), floatexp_over(fcz, fz));
    nucleus->map = (struct linear){.a = size, .b = FLOATEXP_ZERO};
    nucleus->size = floatexp_size(size);
    nucleus->is_copy = nucleus->period > 1 &&
                       floatexp_smaller(floatexp_times(bend, size), floatexp_from(0.4, 0, 0));
    return true;
}

/* |size|^power */
static struct floatexp raise_size(struct floatexp size, double power)
{
    const double logarithm = power * ((double)size.exponent + log2(hypot(size.x, size.y)));
    return floatexp_from(exp2(logarithm - floor(logarithm)), 0, (int64_t)floor(logarithm));
}

static struct linear map_of_copy(const struct formula *formula, struct linear fz, struct linear fc)
{
    const struct linear map =
        linear_times(linear_after(linear_inverse(fc), jacobian_upright(formula, fz)),
                     raise_size(linear_norm(fz), -1.0 / (formula_power(formula, 0) - 1)));
    /* A mirrored copy is left so. A ship then heads the other way. */
    return linear_least(map).x > 0 ? map : linear_after(map, jacobian_mirror(formula));
}

/* Sets the map, from the orbit of a point beside the nucleus. */
static bool measure_at(struct region *region, struct nucleus *nucleus, struct floatexp offset)
{
    const struct formula *formula = &region->view->formula;
    struct linear fz = LINEAR_ONE;
    struct walk walk = walk_start(offset);
    for (walk_step(&walk, region); walk.n < nucleus->period;) {
        if (nucleus->period % walk.n == 0 && formula_phase(formula, walk.n) == 0 &&
            region_is_within(region, linear_solve(walk.slope, walk.z), NUDGE_BITS - 4))
            return false;
        if (!walk_step(&walk, region))
            return false;
        fz = jacobian_after(walk.last, fz);
    }
    nucleus->map = map_of_copy(formula, fz, walk.slope);
    return true;
}

/* The relative change of Fz across a disc is at least that for the disc of period 2, which is
 * p^(-1/(p - 1)). Across a copy it is less, as the orbit keeps clear of zero. */
static bool is_disc(struct region *region, const struct nucleus *nucleus, struct floatexp offset)
{
    const struct formula *formula = &region->view->formula;
    const double power = formula_power(formula, 0);
    double change = 0;
    struct walk walk = walk_start(offset);
    while (walk_step(&walk, region) && walk.n < nucleus->period) {
        const struct floatexp moved = linear_norm(linear_after(walk.slope, nucleus->map));
        change += (formula_power(formula, walk.n) - 1) *
                  floatexp_real(floatexp_over(moved, floatexp_size(walk.z)), 0);
    }
    return change > 0.9 * pow(power, -1 / (power - 1));
}

/* True if nearly all of a ring just outside the component soon escapes. Folded sets have wide
 * chaotic parts, where a copy is lost to sight. */
static bool stands_clear(struct region *region, const struct nucleus *nucleus)
{
    const double radius = 1.25 * set_radius(region->view);
    int held = 0;
    for (int i = 0; i < RING_POINTS && held <= MOST_HELD; i++) {
        const double angle = (i + 0.5) * 2 * M_PI / RING_POINTS;
        const struct floatexp way = floatexp_from(radius * cos(angle), radius * sin(angle), 0);
        const struct floatexp least =
            linear_apply(region->axes, floatexp_shifted(way, -SETTLED_BITS));
        const struct floatexp out = floatexp_plus(linear_apply(nucleus->map, way), least);
        struct walk walk = walk_start(floatexp_plus(nucleus->offset, out));
        bool stays = true;
        while (stays && walk.n / nucleus->period < RING_PERIODS)
            stays = walk_step(&walk, region);
        held += stays;
    }
    return held <= MOST_HELD;
}

/* An orbit on an axis runs along a fold, where the derivative has two values. So look from just
 * either side, and keep the less distorted. */
static bool measure_formula(struct region *region, struct nucleus *nucleus)
{
    const struct formula *formula = &region->view->formula;
    const struct floatexp nudge = linear_apply(region->axes, floatexp_from(0.6, 0.8, -NUDGE_BITS));
    const struct floatexp beside = floatexp_plus(nucleus->offset, nudge);
    const struct floatexp opposite = floatexp_minus(nucleus->offset, nudge);
    struct nucleus other = *nucleus;
    if (!measure_at(region, nucleus, beside))
        return false;
    const bool folded = formula_has_creases(formula);
    if (folded && measure_at(region, &other, opposite) &&
        linear_stretch(other.map) < linear_stretch(nucleus->map))
        *nucleus = other;
    nucleus->size = raise_size(linear_determinant(nucleus->map), 0.5);
    nucleus->is_copy =
        nucleus->period > formula_length(formula) && linear_stretch(nucleus->map) < MAX_STRETCH &&
        !is_disc(region, nucleus, beside) && (!folded || stands_clear(region, nucleus));
    return true;
}

bool measure_nucleus(struct region *region, struct nucleus *nucleus)
{
    return region->quadratic ? measure_quadratic(region, nucleus)
                             : measure_formula(region, nucleus);
}
