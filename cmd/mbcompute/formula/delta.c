#include "cmd/mbcompute/formula/delta.h"

#include "common/formula/fold.h"

struct delta_step delta_step_at(const struct formula *formula, uint64_t n, struct floatexp z,
                                const struct step_parts *parts, struct delta_units units)
{
    const struct formula_step of = formula_step_at(formula, n);
    const double scale = power_of_2(z.exponent - units.sample);
    struct delta_step step = {
        .of = of,
        .x = z.x * scale,
        .y = z.y * scale,
        .s = power_of_2(units.before - units.sample),
        .gain = power_of_2(units.sample * (of.power - 1) + units.before - units.after)};
    fold_point(of, &step.x, &step.y);
    for (int part = 0; of.folds & ABS_FOLDS && part < STEP_PARTS; part++)
        step.parts[part] =
            floatexp_real(parts->part[part], part < PART_U ? units.before : units.after);
    return step;
}
