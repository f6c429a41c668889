#include "cmd/mbcompute/orbit/landmarks.h"

#include "cmd/mbcompute/orbit/cycle.h"

/* A partial is taken for a small copy if it is this many bits nearer to zero than the one before.
 */
enum { COPY_GAP = 6 };

void landmarks_start(struct landmarks *marks)
{
    *marks = (struct landmarks){.nearest = INFINITY,
                                .growth_before = FLOATEXP_ONE,
                                .bend = FLOATEXP_LEAST,
                                .spread = FLOATEXP_LEAST,
                                .saved.growth = FLOATEXP_ONE};
}

static struct floatexp grown(struct floatexp growth, unsigned power, struct floatexp z)
{
    const double norm = z.x * z.x + z.y * z.y;
    double factor = power * power * norm;
    for (unsigned i = 2; i < power; i++)
        factor *= norm;
    return floatexp_from(growth.x * factor, 0, growth.exponent + 2 * z.exponent * (power - 1));
}

static void note_partial(const struct landmarks *marks, struct packed_segment *packed)
{
    const struct floatexp growth = floatexp_times(marks->growth_before, marks->saved.growth);
    if (floatexp_real(growth, 0) <= HOPELESS_MULTIPLIER * HOPELESS_MULTIPLIER &&
        packed->partial_count < MOST_PARTIALS)
        packed->partials[packed->partial_count++] = (uint16_t)packed->steps;
}

enum cycle_advice landmarks_seek_cycle(struct landmarks *marks, uint64_t step, double x)
{
    if (step >= 2 * marks->saved.step) {
        marks->growth_before = floatexp_times(marks->growth_before, marks->saved.growth);
        marks->saved.x = x;
        marks->saved.step = step;
        marks->saved.nearest = INFINITY;
        marks->saved.growth = FLOATEXP_ONE;
        return CYCLE_SAVE_Z;
    }
    return x == marks->saved.x && marks->saved.growth.exponent < 0 ? CYCLE_COMPARE_Z
                                                                   : CYCLE_NOTHING;
}

void landmarks_note(struct landmarks *marks, const struct orbit_plan *plan, struct floatexp z,
                    struct floatexp slope, struct packed_segment *packed, struct small_copy *copies)
{
    const uint64_t step = packed->start + packed->steps;
    const double size = floatexp_log(floatexp_from(z.x * z.x + z.y * z.y, 0, 2 * z.exponent)) / 2;
    const int64_t a = (marks->growth_before.exponent + marks->saved.growth.exponent) / 2;
    if (size < marks->nearest - COPY_GAP && step > 1 && packed->copy_count < MOST_COPIES)
        copies[packed->copy_count++] = (struct small_copy){
            .period = step, .z = z, .a = a, .b = slope.exponent, .bend = marks->bend};
    marks->bend = MAX(marks->bend, a - z.exponent);
    marks->spread = MAX(marks->spread, slope.exponent - z.exponent);
    marks->saved.growth =
        grown(marks->saved.growth, formula_power(&plan->formula, plan->phase + step), z);

    const bool in_phase = formula_phase(&plan->formula, step) == 0;
    if (in_phase && size < marks->nearest) {
        marks->nearest = size;
        note_partial(marks, packed);
    }
    if (size < marks->saved.nearest) {
        marks->saved.nearest = size;
        marks->saved.nearest_step = step;
    }
}

void landmarks_close_cycle(struct landmarks *marks, uint64_t step)
{
    marks->last_step = marks->saved.nearest_step + (step - marks->saved.step);
}
