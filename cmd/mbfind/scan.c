#include "cmd/mbfind/scan.h"

#include "common/base/alloc.h"
#include "common/cli/progress.h"

enum {
    FEWEST_CELLS = 4, /* along the longer side */
    MOST_CELLS = 128,
    PERIODS_A_CELL = 2,
    NEWTON_STEPS = 24,
    SETTLED_BITS = 40, /* of the span */
};

static bool is_negligible(const struct region *region, struct wide length)
{
    return wide_smaller(length, wide_shifted(region->across, -SETTLED_BITS));
}

static bool is_known(const struct nuclei *known, const struct nucleus *found, struct wide within)
{
    for (size_t i = 0; i < known->count; i++) {
        const struct nucleus *old = &known->nucleus[i];
        if (old->period == found->period &&
            wide_smaller(wide_minus(old->offset, found->offset), within))
            return true;
    }
    return false;
}

/* Newton's method on z(period) = 0. */
static bool converge(struct region *region, struct nucleus *nucleus)
{
    for (int i = 0; i < NEWTON_STEPS && region_remoteness(region, nucleus->offset) < 2; i++) {
        struct walk walk = walk_start(nucleus->offset);
        while (walk.n < nucleus->period)
            if (!walk_step(&walk, region))
                return false;
        const struct wide step = wide_over(walk.z, walk.slope);
        nucleus->offset = wide_minus(nucleus->offset, step);
        if (is_negligible(region, step))
            return true;
    }
    return false;
}

/* With F the map from z(1) to z(period), the size is 1/(Fc Fz). The shape, after Dolotin and
 * Morozov, is -size (Fcc/2Fc + Fcz/Fz): near 0 for a cardioid and near 1 for a disc.
 * False if the true period is a divisor. */
static bool measure(struct region *region, struct nucleus *nucleus)
{
    struct wide fz = WIDE_ONE, fcc = WIDE_ZERO, fcz = WIDE_ZERO;
    struct walk walk = walk_start(nucleus->offset);
    for (walk_step(&walk, region); walk.n < nucleus->period; walk_step(&walk, region)) {
        const struct wide z = walk.z, fc = walk.slope;
        if (nucleus->period % walk.n == 0 &&
            is_negligible(region, wide_shifted(wide_over(z, fc), -4)))
            return false;
        fcc = wide_shifted(wide_plus(wide_times(z, fcc), wide_times(fc, fc)), 1);
        fcz = wide_shifted(wide_plus(wide_times(z, fcz), wide_times(fc, fz)), 1);
        fz = wide_shifted(wide_times(z, fz), 1);
    }
    nucleus->size = wide_inverse(wide_times(walk.slope, fz));
    const struct wide bend =
        wide_plus(wide_over(fcc, wide_shifted(walk.slope, 1)), wide_over(fcz, fz));
    nucleus->is_copy =
        nucleus->period > 1 && wide_smaller(wide_times(bend, nucleus->size), wide_from(0.4, 0, 0));
    return true;
}

/* A cell may hold a nucleus of period n if its image after n steps takes in zero. */
static void scan_cell(struct region *region, struct wide middle, struct wide radius,
                      struct nuclei *known)
{
    struct walk walk = walk_start(middle);
    uint32_t first = 0;
    for (int hits = 0;
         hits < PERIODS_A_CELL && walk.n < region->longest && walk_step(&walk, region);) {
        if (!wide_smaller(walk.z, wide_times(walk.slope, radius)))
            continue;
        hits++;
        struct nucleus found = {.period = walk.n,
                                .offset = wide_minus(middle, wide_over(walk.z, walk.slope))};
        if ((first && walk.n % first == 0) || is_known(known, &found, wide_shifted(radius, -3)))
            continue;
        first = first ? first : walk.n;
        if (converge(region, &found) &&
            !is_known(known, &found, wide_shifted(region->across, 8 - SETTLED_BITS)) &&
            measure(region, &found)) {
            known->nucleus = grow_array(known->nucleus, known->count, sizeof found);
            known->nucleus[known->count++] = found;
        }
    }
}

static void scan_grid(struct region *region, int cells, uint64_t effort, struct nuclei *known)
{
    const double side = MAX(region->shape, 1) / cells;
    const int cols = (int)ceil(1 / side), rows = (int)ceil(region->shape / side);
    const struct wide radius = wide_times(region->across, wide_from(side, 0, 0));
    for (int row = 0; row < rows; row++)
        for (int col = 0; col < cols; col++) {
            const struct wide place = wide_from(col + 0.5 - cols / 2.0, rows / 2.0 - row - 0.5, 0);
            scan_cell(region, wide_times(radius, place), radius, known);
            progress_report("search", 0, MIN(region->steps, effort), effort);
        }
}

/* Mirror images are equal but for rounding; the upper one goes first. */
static int by_size(const void *first, const void *second)
{
    const struct nucleus *a = first, *b = second;
    const double one = round(wide_log(wide_size(a->size)) * 1e6);
    const double other = round(wide_log(wide_size(b->size)) * 1e6);
    if (one != other)
        return one > other ? -1 : 1;
    const double higher = wide_minus(a->offset, b->offset).y;
    return (higher < 0) - (higher > 0);
}

struct nuclei scan_for_copies(struct region *region, uint64_t effort)
{
    struct nuclei known = {0};
    for (int cells = 1;
         cells <= MOST_CELLS && (cells <= FEWEST_CELLS || 4 * region->steps < effort); cells *= 2)
        scan_grid(region, cells, effort, &known);

    size_t kept = 0;
    for (size_t i = 0; i < known.count; i++)
        if (known.nucleus[i].is_copy && region_remoteness(region, known.nucleus[i].offset) <= 1)
            known.nucleus[kept++] = known.nucleus[i];
    known.count = kept;
    if (kept)
        qsort(known.nucleus, kept, sizeof *known.nucleus, by_size);
    return known;
}
