#include "cmd/mbfind/scan.h"

#include "cmd/mbfind/walk.h"
#include "common/base/alloc.h"
#include "common/cli/progress.h"

enum {
    FEWEST_CELLS = 4, /* along the longer side */
    MOST_CELLS = 128,
    PERIODS_A_CELL = 2,
    NEWTON_STEPS = 24,
};

static struct linear shrunk(struct linear m, int bits)
{
    return linear_times(m, floatexp_shifted(FLOATEXP_ONE, -bits));
}

static bool is_known(const struct nuclei *known, const struct nucleus *found, struct linear within)
{
    for (size_t i = 0; i < known->count; i++) {
        const struct nucleus *old = &known->nucleus[i];
        if (old->period == found->period &&
            linear_covers(within, floatexp_minus(old->offset, found->offset)))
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
        const struct floatexp step = linear_solve(walk.slope, walk.z);
        nucleus->offset = floatexp_minus(nucleus->offset, step);
        if (region_is_within(region, step, SETTLED_BITS))
            return true;
    }
    return false;
}

/* A cell may hold a nucleus of period n if its image after n steps takes in zero. A hybrid
 * must be back at its first step by then. */
static void scan_cell(struct region *region, struct floatexp middle, struct linear cell,
                      struct nuclei *known)
{
    struct walk walk = walk_start(middle);
    uint32_t first = 0;
    for (int hits = 0;
         hits < PERIODS_A_CELL && walk.n < region->longest && walk_step(&walk, region);) {
        if (formula_phase(&region->view->formula, walk.n) ||
            !linear_covers(linear_after(walk.slope, cell), walk.z))
            continue;
        hits++;
        struct nucleus found = {.period = walk.n,
                                .offset = floatexp_minus(middle, linear_solve(walk.slope, walk.z))};
        if ((first && walk.n % first == 0) || is_known(known, &found, shrunk(cell, 3)))
            continue;
        first = first ? first : walk.n;
        if (converge(region, &found) &&
            !is_known(known, &found, shrunk(region->axes, SETTLED_BITS - 8)) &&
            measure_nucleus(region, &found)) {
            known->nucleus = grow_array(known->nucleus, known->count, sizeof found);
            known->nucleus[known->count++] = found;
        }
    }
}

static void scan_grid(struct region *region, int cells, uint64_t effort, struct nuclei *known)
{
    const double side = MAX(region->shape, 1) / cells;
    const int cols = (int)ceil(1 / side), rows = (int)ceil(region->shape / side);
    const struct linear cell = linear_times(region->axes, floatexp_from(side, 0, 0));
    for (int row = 0; row < rows; row++)
        for (int col = 0; col < cols; col++) {
            const struct floatexp place =
                floatexp_from(col + 0.5 - cols / 2.0, rows / 2.0 - row - 0.5, 0);
            scan_cell(region, linear_apply(cell, place), cell, known);
            progress_report("search", 0, MIN(region->steps, effort), effort);
        }
}

/* Mirror images are equal but for rounding; the upper one goes first. */
static int by_size(const void *first, const void *second)
{
    const struct nucleus *a = first, *b = second;
    const double one = round(floatexp_log(a->size) * 1e6);
    const double other = round(floatexp_log(b->size) * 1e6);
    if (one != other)
        return one > other ? -1 : 1;
    const double higher = floatexp_minus(a->offset, b->offset).y;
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
