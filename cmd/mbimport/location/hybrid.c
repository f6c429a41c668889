#include "cmd/mbimport/location/hybrid.h"

#include "common/formula/fold.h"

#include <math.h>
#include <string.h>

/* They fall between any two folds of the highest power, and their radii tell powers apart. */
struct probes probes_start(void)
{
    struct probes probes = {.absolutes = 0};
    for (int i = 0; i < PROBES; i++)
        probes.z[i] = (0.9 + 0.03 * (i % 7)) * cexp(2 * M_PI * I * (i + 0.37) / PROBES);
    return probes;
}

void probes_fold(struct probes *probes, bool abs_x, bool abs_y, bool negate_x, bool negate_y)
{
    probes->absolutes += abs_x + abs_y;
    for (double complex *z = probes->z; z < probes->z + PROBES; z++) {
        const double x = abs_x ? fabs(creal(*z)) : creal(*z);
        const double y = abs_y ? fabs(cimag(*z)) : cimag(*z);
        *z = (negate_x ? -x : x) + (negate_y ? -y : y) * I;
    }
}

void probes_raise(struct probes *probes, uint32_t power)
{
    for (int i = 0; i < PROBES; i++)
        probes->z[i] = cpow(probes->z[i], power);
}

void probes_scale(struct probes *probes, double complex factor)
{
    for (int i = 0; i < PROBES; i++)
        probes->z[i] *= factor;
}

void probes_multiply(struct probes *probes, const struct probes *by)
{
    for (int i = 0; i < PROBES; i++)
        probes->z[i] *= by->z[i];
}

/* The least change comes first: none, the mirror, right angles, and then the rest. */
static struct symmetry symmetry_at(int index)
{
    static const int eighths[SYMMETRIES / 2] = {0, 4, 2, 6, 1, 3, 5, 7};
    return (struct symmetry){.conjugate = index % 2, .eighths = eighths[index / 2]};
}

static double complex moved(double complex z, struct symmetry symmetry)
{
    return (symmetry.conjugate ? conj(z) : z) * cexp(M_PI / 4 * I * symmetry.eighths);
}

static bool does_the_same(struct formula_step step, struct symmetry symmetry,
                          const struct probes *start, const struct probes *images)
{
    const struct formula formula = {.step = {step}, .count = 1};
    for (int i = 0; i < PROBES; i++) {
        const double complex from = moved(start->z[i], symmetry);
        double x = creal(from), y = cimag(from);
        formula_iterate(&formula, 0, &x, &y, 0, 0);
        if (!(cabs(x + y * I - moved(images->z[i], symmetry)) < 1e-11))
            return false;
    }
    return true;
}

/* No fold changes the modulus, so that gives the power. At odd powers two of our formulas do the
 * same, and then the one that is spelt alike is taken. */
static struct formula_step find_step(const struct probes *images, struct symmetry symmetry)
{
    const struct probes start = probes_start();
    const double power = round(log(cabs(images->z[0])) / log(cabs(start.z[0])));
    struct formula_step found = {0};
    if (power >= LEAST_POWER && power <= MAX_POWER)
        for (const struct named_formula *named = named_formulas; named->name; named++) {
            const struct formula_step step = {.folds = (uint8_t)named->folds,
                                              .power = (uint8_t)power};
            const bool alike = __builtin_popcount(step.folds & ABS_FOLDS) == images->absolutes;
            if ((alike || !found.power) && does_the_same(step, symmetry, &start, images))
                found = step;
        }
    return found;
}

bool hybrid_add(struct hybrid *hybrid, const struct probes *images, uint32_t repeats,
                struct fault *fault)
{
    struct formula_step match[SYMMETRIES];
    bool known = false;
    for (int i = 0; i < SYMMETRIES; i++) {
        match[i] = find_step(images, symmetry_at(i));
        known |= match[i].power != 0;
    }
    if (!known)
        return FAIL(fault, "step %u is none of our formulas, at powers from %d to %d",
                    hybrid->count + 1, LEAST_POWER, MAX_POWER);
    if (repeats > MOST_STEPS - hybrid->count)
        return FAIL(fault, "it has over %d steps, the limit", MAX_HYBRID);
    while (repeats--)
        memcpy(hybrid->match[hybrid->count++], match, sizeof match);
    return true;
}

static bool all_match(const struct hybrid *hybrid, int symmetry)
{
    for (uint32_t n = 0; n < hybrid->count; n++)
        if (!hybrid->match[n][symmetry].power)
            return false;
    return true;
}

/* The step from z(n). */
static struct formula_step step_at(const struct hybrid *hybrid, uint32_t loop, int symmetry,
                                   uint32_t n)
{
    return hybrid->match[n < loop ? n : loop + (n - loop) % (hybrid->count - loop)][symmetry];
}

/* Every formula takes z(0) = 0 to c, so the first step need not fit. */
static bool has_period(const struct hybrid *hybrid, uint32_t loop, int symmetry, uint32_t period)
{
    for (uint32_t n = 1; n <= hybrid->count; n++) {
        const struct formula_step now = step_at(hybrid, loop, symmetry, n);
        const struct formula_step later = step_at(hybrid, loop, symmetry, n + period);
        if (now.folds != later.folds || now.power != later.power)
            return false;
    }
    return true;
}

bool hybrid_finish(const struct hybrid *hybrid, uint32_t loop, struct location *location,
                   struct fault *fault)
{
    if (loop >= hybrid->count)
        return FAIL(fault, "it has no steps to repeat");
    int symmetry = 0;
    while (!all_match(hybrid, symmetry))
        if (++symmetry == SYMMETRIES)
            return FAIL(fault,
                        "we do not draw steps that are mirrored or turned against each other");

    struct formula *formula = &location->view.formula;
    *formula = (struct formula){.count = 1};
    while (!has_period(hybrid, loop, symmetry, formula->count))
        if (++formula->count > MAX_HYBRID)
            return FAIL(fault, "we draw only hybrids that repeat from the start, within %d steps",
                        MAX_HYBRID);
    for (uint32_t n = 0; n < formula->count; n++)
        formula->step[n] = step_at(hybrid, loop, symmetry, n + formula->count);
    location->to_ours = symmetry_at(symmetry);
    return true;
}
