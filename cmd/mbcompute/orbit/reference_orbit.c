/*
 * Speed:
 * - As the samples draw apart the orbit needs fewer bits, and drops them: 1.5 times on e8000.
 * - The BLA table of z^2 + c starts in plain doubles: 1.2 times where the orbit has millions of
 * steps.
 */
#include "cmd/mbcompute/orbit/reference_orbit.h"

#include "cmd/mbcompute/orbit/cycle.h"
#include "cmd/mbcompute/orbit/fixed_orbit.h"
#include "common/base/alloc.h"

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

enum { FEWEST_BITS = 128 };

struct reference_orbit {
    struct orbit_plan plan;
    pthread_mutex_t lock;
    bool has_creases;

    /* The table doubles when it is full. Other threads may still be reading the older tables, so
     * those are kept. */
    struct segment **_Atomic table, **old_tables[64];
    atomic_size_t segments;
    size_t old_count;

    struct precise_orbit z;
    struct fixed_orbit *fixed; /* if there is one, it stands in for z */
    uint64_t steps;
    struct floatexp point; /* z, rounded */
    struct floatexp slope; /* dz/dc */

    /* Brent's search for a cycle: z is compared with what it was at the last power of two. */
    struct {
        mpfr_t x, y;
        struct floatexp point;
        uint64_t step, nearest_step;
        double nearest; /* the binary logarithm of the least |z| since then */
        double growth;  /* and of the product of the steps' slopes */
    } saved;
    double nearest, growth; /* the same, over the whole orbit */
    uint64_t last_step;     /* 0 until an attracting cycle is found */
};

struct reference_orbit *reference_orbit_new(struct orbit_plan plan)
{
    struct reference_orbit *orbit = xcalloc(1, sizeof *orbit);
    orbit->plan = plan;
    orbit->has_creases = formula_has_creases(&plan.formula);
    pthread_mutex_init(&orbit->lock, NULL);
    precise_orbit_init(&orbit->z, plan.bits + FEWEST_BITS);
    mpfr_set_str(orbit->z.x, plan.start_re, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.y, plan.start_im, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.cx, plan.c_re, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.cy, plan.c_im, 10, MPFR_RNDN);
    mpfr_inits2(plan.bits + FEWEST_BITS, orbit->saved.x, orbit->saved.y, NULL);
    if (formula_is_quadratic(&plan.formula))
        orbit->fixed = fixed_orbit_new(&orbit->z, MAX(plan.bits, FEWEST_BITS));
    orbit->point = precise_to_floatexp(orbit->z.x, orbit->z.y);
    orbit->slope = FLOATEXP_ZERO;
    orbit->nearest = INFINITY;
    return orbit;
}

static unsigned next_power(const struct reference_orbit *orbit)
{
    return formula_power(&orbit->plan.formula, orbit->plan.phase + orbit->steps);
}

/* A z so large is on its way out, and has no need of more bits than a double's. */
static void leave_fixed_point(struct reference_orbit *orbit)
{
    fixed_orbit_free(orbit->fixed);
    orbit->fixed = NULL;
    mpfr_set_d(orbit->z.x, floatexp_real(orbit->point, 0), MPFR_RNDN);
    mpfr_set_d(orbit->z.y, floatexp_imaginary(orbit->point), MPFR_RNDN);
}

/* An error in z counts as one in c that is |dz/dc| times smaller, so that many bits can go. */
static void step(struct reference_orbit *orbit, struct step_parts *parts)
{
    const unsigned power = next_power(orbit);
    long bits = orbit->plan.bits;
    if (orbit->plan.c_varies) {
        orbit->slope = floatexp_plus(
            floatexp_times(floatexp_scaled(floatexp_power(orbit->point, power - 1), power),
                           orbit->slope),
            FLOATEXP_ONE);
        bits -= MAX(orbit->slope.exponent, 0);
    }
    bits = MAX(bits, FEWEST_BITS);
    if (orbit->fixed && orbit->point.exponent >= FIXED_EXPONENT_END)
        leave_fixed_point(orbit);
    if (orbit->fixed) {
        assert(!parts);
        orbit->point = fixed_orbit_step(orbit->fixed, bits);
    } else {
        precise_orbit_step(&orbit->z, &orbit->plan.formula, orbit->plan.phase + orbit->steps,
                           DIVIDE_UP(bits, 64) * 64 - 1, parts);
        orbit->point = precise_to_floatexp(orbit->z.x, orbit->z.y);
    }
    orbit->steps++;
}

static void save_z(struct reference_orbit *orbit)
{
    if (orbit->fixed) {
        fixed_orbit_save(orbit->fixed);
    } else {
        mpfr_set(orbit->saved.x, orbit->z.x, MPFR_RNDN);
        mpfr_set(orbit->saved.y, orbit->z.y, MPFR_RNDN);
    }
}

static bool z_repeats(const struct reference_orbit *orbit)
{
    if (orbit->fixed)
        return fixed_orbit_repeats(orbit->fixed);
    return mpfr_equal_p(orbit->z.x, orbit->saved.x) && mpfr_equal_p(orbit->z.y, orbit->saved.y);
}

static void check_periodicity(struct reference_orbit *orbit, struct segment *segment)
{
    const struct floatexp point = orbit->point;
    const double size = (double)point.exponent + log2(point.x * point.x + point.y * point.y) / 2;
    const unsigned power = next_power(orbit);
    const double slope = size * (power - 1) + (power == 2 ? 1 : log2(power));
    orbit->saved.growth += slope;
    orbit->growth += slope;
    const bool in_phase = formula_phase(&orbit->plan.formula, orbit->steps) == 0;
    if (in_phase && size < orbit->nearest) {
        orbit->nearest = size;
        if (orbit->growth <= log2(HOPELESS_MULTIPLIER) && segment->partial_count < MOST_PARTIALS)
            segment->partials[segment->partial_count++] = segment->steps;
    }
    if (size < orbit->saved.nearest) {
        orbit->saved.nearest = size;
        orbit->saved.nearest_step = orbit->steps;
    }
    if (!in_phase)
        return;
    if (point.x == orbit->saved.point.x && orbit->saved.growth < 0 && z_repeats(orbit)) {
        orbit->last_step = orbit->saved.nearest_step + (orbit->steps - orbit->saved.step);
    } else if (orbit->steps >= 2 * orbit->saved.step) {
        save_z(orbit);
        orbit->saved.point = point;
        orbit->saved.step = orbit->steps;
        orbit->saved.nearest = INFINITY;
        orbit->saved.growth = 0;
    }
}

static void keep_point(struct segment *segment, struct floatexp point, struct floatexp slope)
{
    segment->slope[segment->steps] = (int32_t)CLAMP(slope.exponent, INT32_MIN, INT32_MAX);
    const bool plain = point.exponent > PLAIN_EXPONENT || point.exponent < INT32_MIN;
    const double scale = power_of_2(plain ? point.exponent : PLAIN_EXPONENT + 1);
    segment->z[segment->steps].x = point.x * scale;
    segment->z[segment->steps].y = point.y * scale;
    segment->exponent[segment->steps] = plain ? 0 : (int32_t)(point.exponent - PLAIN_EXPONENT - 1);
}

static struct packed_parts packed(const struct step_parts *parts)
{
    struct packed_parts kept;
    for (int i = 0; i < STEP_PARTS; i++) {
        kept.mantissa[i] = parts->part[i].exponent < INT32_MIN ? 0 : parts->part[i].x;
        kept.exponent[i] = (int32_t)MAX(parts->part[i].exponent, INT32_MIN);
    }
    return kept;
}

static struct floatexp unpacked(const struct packed_parts *kept, int i)
{
    return floatexp_from(kept->mantissa[i], 0, kept->exponent[i]);
}

const struct step_parts *segment_parts(const struct segment *segment, uint32_t at,
                                       struct step_parts *parts)
{
    if (!segment->orbit->has_creases)
        return NULL;
    for (int i = 0; i < STEP_PARTS; i++)
        parts->part[i] = unpacked(&segment->parts[at], i);
    return parts;
}

void segment_raised(const struct segment *segment, uint32_t at, double *re, double *im)
{
    *re = floatexp_real(unpacked(&segment->parts[at], PART_U), 0);
    *im = floatexp_real(unpacked(&segment->parts[at], PART_V), 0);
}

static void fill_points(struct reference_orbit *orbit, struct segment *segment)
{
    keep_point(segment, orbit->point, orbit->slope);
    while (segment->steps < SEGMENT_STEPS && segment->ending == ORBIT_GOES_ON) {
        struct step_parts room, *parts = orbit->has_creases ? &room : NULL;
        step(orbit, parts);
        if (parts)
            segment->parts[segment->steps] = packed(parts);
        const uint32_t at = ++segment->steps;
        keep_point(segment, orbit->point, orbit->slope);
        if (!orbit->last_step)
            check_periodicity(orbit, segment);

        const double x = segment->z[at].x, y = segment->z[at].y;
        if (!segment->exponent[at] && !(x * x + y * y <= orbit->plan.threshold))
            segment->ending = ORBIT_ESCAPES;
        else if (orbit->steps == orbit->last_step)
            segment->ending = ORBIT_SETTLES;
    }
    if (orbit->has_creases)
        segment->parts[segment->steps] = (struct packed_parts){0};
}

static struct bla_step bla_from(const struct segment *segment, uint32_t at)
{
    const struct orbit_plan *plan = &segment->orbit->plan;
    struct step_parts parts;
    return bla_single(&plan->formula, plan->phase + segment->start + at, segment_point(segment, at),
                      segment_parts(segment, at, &parts));
}

static struct bla_step shortest_bla(const struct segment *segment, uint32_t first)
{
    struct bla_step run = bla_from(segment, first);
    for (uint32_t at = first + 1; at < first + SHORTEST_BLA; at++) {
        const struct bla_step next = bla_from(segment, at);
        run = bla_merge(&run, &next);
    }
    return run;
}

/* The same for z^2 + c, far faster, in plain doubles. Returns false if they might not hold it. */
static bool plain_shortest_bla(const struct segment *segment, uint32_t first, struct bla_step *run)
{
    double ax = 1, ay = 0, bx = 0, by = 0, size_of_a = 1, p = 0, q = 0;
    for (uint32_t at = first; at < first + SHORTEST_BLA; at++) {
        const double x = 2 * segment->z[at].x, y = 2 * segment->z[at].y, size = sqrt(x * x + y * y);
        if (size < 0x1p-50 || size > 0x1p25)
            return false;
        p += size_of_a / size;
        q += sqrt(bx * bx + by * by) / size;
        size_of_a *= size;
        const double next_ax = x * ax - y * ay, next_bx = x * bx - y * by + 1;
        ay = x * ay + y * ax, ax = next_ax;
        by = x * by + y * bx, bx = next_bx;
    }
    *run = (struct bla_step){.a = floatexp_from(ax, ay, 0),
                             .b = floatexp_from(bx, by, 0),
                             .b_conj = FLOATEXP_ZERO,
                             .p = floatexp_from(p, 0, 0),
                             .q = floatexp_from(q, 0, 0)};
    return true;
}

static void fill_bla_table(struct segment *segment)
{
    const bool quadratic = formula_is_quadratic(&segment->orbit->plan.formula);
    size_t count = segment->steps / SHORTEST_BLA;
    for (uint32_t k = 0; k < count; k++) {
        struct bla_step *run = &segment->bla_table[SEGMENT_BLAS + k];
        if (!quadratic || !plain_shortest_bla(segment, k * SHORTEST_BLA, run))
            *run = shortest_bla(segment, k * SHORTEST_BLA);
    }
    for (size_t first = SEGMENT_BLAS / 2; (count /= 2); first /= 2)
        for (size_t k = first; k < first + count; k++)
            segment->bla_table[k] =
                bla_merge(&segment->bla_table[2 * k], &segment->bla_table[2 * k + 1]);
}

static void add_segment(struct reference_orbit *orbit, uint64_t limit)
{
    const size_t count = orbit->segments, parts = orbit->has_creases ? SEGMENT_STEPS + 1 : 0;
    assert(!count || orbit->table[count - 1]->ending == ORBIT_GOES_ON);
    struct segment *segment =
        orbit->plan.allocate(sizeof *segment + parts * sizeof *segment->parts, orbit->steps, limit);
    segment->orbit = orbit;
    segment->partial_count = 0;
    segment->start = orbit->steps;
    segment->steps = 0;
    segment->ending = ORBIT_GOES_ON;
    fill_points(orbit, segment);
    fill_bla_table(segment);

    if (!(count & (count - 1))) {
        struct segment **larger = xcalloc(2 * count, sizeof(struct segment *));
        for (size_t i = 0; i < count; i++)
            larger[i] = orbit->table[i];
        orbit->old_tables[orbit->old_count++] = orbit->table;
        orbit->table = larger;
    }
    orbit->table[count] = segment;
    orbit->segments = count + 1;
}

const struct segment *reference_orbit_segment(struct reference_orbit *orbit, uint64_t at,
                                              uint64_t limit)
{
    const uint64_t number = at / SEGMENT_STEPS;
    if (number >= orbit->segments) {
        pthread_mutex_lock(&orbit->lock);
        while (number >= orbit->segments)
            add_segment(orbit, limit);
        pthread_mutex_unlock(&orbit->lock);
    }
    return orbit->table[number];
}

void reference_orbit_free(struct reference_orbit *orbit)
{
    for (size_t i = 0; i < orbit->segments; i++)
        free(orbit->table[i]);
    for (size_t i = 0; i < orbit->old_count; i++)
        free(orbit->old_tables[i]);
    free(orbit->table);
    fixed_orbit_free(orbit->fixed);
    precise_orbit_clear(&orbit->z);
    mpfr_clears(orbit->saved.x, orbit->saved.y, NULL);
    pthread_mutex_destroy(&orbit->lock);
    free(orbit);
}
