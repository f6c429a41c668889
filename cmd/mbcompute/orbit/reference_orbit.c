#include "cmd/mbcompute/orbit/reference_orbit.h"

#include "cmd/mbcompute/cycle.h"
#include "cmd/mbcompute/orbit/fixed_orbit.h"
#include "common/base/alloc.h"

#include <pthread.h>

enum { FEWEST_BITS = 128 };

struct reference_orbit {
    struct orbit_plan plan;
    pthread_mutex_t lock;
    struct segment *_Atomic first;

    struct precise_orbit z;
    struct fixed_orbit *fixed; /* if there is one, it stands in for z */
    uint64_t steps;
    struct wide point; /* z, rounded */
    struct wide slope; /* dz/dc */

    /* Brent's search for a cycle: z is compared with what it was at the last power of two. */
    struct {
        mpfr_t x, y;
        struct wide point;
        uint64_t step, nearest_step;
        double nearest,
            growth; /* binary logarithms: of the least |z|, and of the product of slopes */
    } saved;
    double nearest, growth; /* the same, over the whole orbit */
    uint64_t last_step;     /* 0 until an attracting cycle is found */
};

struct reference_orbit *reference_orbit_new(struct orbit_plan plan)
{
    struct reference_orbit *orbit = xcalloc(1, sizeof *orbit);
    orbit->plan = plan;
    pthread_mutex_init(&orbit->lock, NULL);
    precise_orbit_init(&orbit->z, plan.bits + FEWEST_BITS);
    mpfr_set_str(orbit->z.x, plan.start_re, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.y, plan.start_im, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.cx, plan.c_re, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.cy, plan.c_im, 10, MPFR_RNDN);
    mpfr_inits2(plan.bits + FEWEST_BITS, orbit->saved.x, orbit->saved.y, NULL);
    if (formula_is_quadratic(&plan.formula))
        orbit->fixed = fixed_orbit_new(&orbit->z, MAX(plan.bits, FEWEST_BITS));
    orbit->point = precise_to_wide(orbit->z.x, orbit->z.y);
    orbit->slope = WIDE_ZERO;
    orbit->nearest = INFINITY;
    return orbit;
}

static struct formula_step step_from(const struct reference_orbit *orbit, uint64_t n)
{
    return formula_step_at(&orbit->plan.formula, orbit->plan.phase + n);
}

/* A z so large is on its way out, and has no need of more bits than a double's. */
static void leave_fixed_point(struct reference_orbit *orbit)
{
    fixed_orbit_free(orbit->fixed);
    orbit->fixed = NULL;
    mpfr_set_d(orbit->z.x, wide_real(orbit->point, 0), MPFR_RNDN);
    mpfr_set_d(orbit->z.y, wide_imaginary(orbit->point), MPFR_RNDN);
}

/* An error in z counts as one in c that is |dz/dc| times smaller. */
static void step(struct reference_orbit *orbit)
{
    const struct formula_step next = step_from(orbit, orbit->steps);
    long bits = orbit->plan.bits;
    if (orbit->plan.c_varies) {
        orbit->slope =
            wide_plus(wide_times(wide_scaled(wide_power(orbit->point, next.power - 1U), next.power),
                                 orbit->slope),
                      WIDE_ONE);
        bits -= MAX(orbit->slope.exponent, 0);
    }
    bits = MAX(bits, FEWEST_BITS);
    if (orbit->fixed && orbit->point.exponent >= FIXED_EXPONENT_END)
        leave_fixed_point(orbit);
    if (orbit->fixed) {
        orbit->point = fixed_orbit_step(orbit->fixed, bits);
    } else {
        precise_orbit_step(&orbit->z, next, DIVIDE_UP(bits, 64) * 64 - 1);
        orbit->point = precise_to_wide(orbit->z.x, orbit->z.y);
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

/* Newton's method puts it z / (dz/dc) away. If that is a few samples, nearly all are rebased here
 * anyway, and the rest lose nothing by it; but one that stayed would need period after period. */
static bool is_near_nucleus(const struct reference_orbit *orbit)
{
    return orbit->plan.c_varies &&
           orbit->point.exponent - orbit->slope.exponent < -orbit->plan.nucleus_bits;
}

static void check_periodicity(struct reference_orbit *orbit, struct segment *segment)
{
    const struct wide point = orbit->point;
    const double size = (double)point.exponent + log2(point.x * point.x + point.y * point.y) / 2;
    const unsigned power = step_from(orbit, orbit->steps).power;
    const double slope = size * (power - 1) + (power == 2 ? 1 : log2(power));
    orbit->saved.growth += slope;
    orbit->growth += slope;
    const bool in_phase =
        orbit->plan.formula.count < 2 || orbit->steps % orbit->plan.formula.count == 0;
    if (in_phase && size < orbit->nearest) {
        orbit->nearest = size;
        if (is_near_nucleus(orbit))
            segment->ending = ORBIT_ENDS;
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

static void keep_point(struct segment *segment, struct wide point, struct wide slope)
{
    segment->slope[segment->steps] = (int32_t)CLAMP(slope.exponent, INT32_MIN, INT32_MAX);
    const bool plain = point.exponent > PLAIN_EXPONENT || point.exponent < INT32_MIN;
    const double scale = power_of_2(plain ? point.exponent : PLAIN_EXPONENT + 1);
    segment->z[segment->steps].x = point.x * scale;
    segment->z[segment->steps].y = point.y * scale;
    segment->exponent[segment->steps] = plain ? 0 : (int32_t)(point.exponent - PLAIN_EXPONENT - 1);
}

static void keep_part(struct segment *segment, int part, const mpfr_t value)
{
    const struct wide rounded = precise_real_to_wide(value);
    segment->parts[segment->steps].mantissa[part] = rounded.exponent < INT32_MIN ? 0 : rounded.x;
    segment->parts[segment->steps].exponent[part] = (int32_t)MAX(rounded.exponent, INT32_MIN);
}

static bool has_parts(const struct reference_orbit *orbit)
{
    return formula_folds(&orbit->plan.formula) & ABS_FOLDS;
}

static void fill_points(struct reference_orbit *orbit, struct segment *segment)
{
    const bool folded = has_parts(orbit);
    keep_point(segment, orbit->point, orbit->slope);
    while (segment->steps < SEGMENT_STEPS && segment->ending == ORBIT_GOES_ON) {
        if (folded)
            keep_part(segment, FOLD_X, orbit->z.x), keep_part(segment, FOLD_Y, orbit->z.y);
        step(orbit);
        if (folded)
            keep_part(segment, FOLD_U, orbit->z.u), keep_part(segment, FOLD_V, orbit->z.v);
        const uint32_t at = ++segment->steps;
        keep_point(segment, orbit->point, orbit->slope);
        if (!orbit->last_step)
            check_periodicity(orbit, segment);

        const double x = segment->z[at].x, y = segment->z[at].y;
        if (!segment->exponent[at] && !(x * x + y * y <= orbit->plan.threshold))
            segment->ending = ORBIT_ENDS;
        else if (orbit->steps == orbit->last_step)
            segment->ending = ORBIT_SETTLES;
    }
    if (folded)
        segment->parts[segment->steps] = (struct fold_parts){0};
}

static struct bla_step bla_from(const struct segment *segment, uint32_t at)
{
    const struct formula_step step = step_from(segment->orbit, segment->start + at);
    struct wide parts[FOLD_PARTS];
    for (int part = 0; step.folds & ABS_FOLDS && part < FOLD_PARTS; part++)
        parts[part] = segment_part(segment, at, part);
    return bla_single(step, segment_point(segment, at), parts);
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
    *run = (struct bla_step){.a = wide_from(ax, ay, 0),
                             .b = wide_from(bx, by, 0),
                             .b_conj = WIDE_ZERO,
                             .p = wide_from(p, 0, 0),
                             .q = wide_from(q, 0, 0)};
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

const struct segment *reference_orbit_next(struct reference_orbit *orbit,
                                           const struct segment *before, uint32_t limit)
{
    struct segment *_Atomic *link =
        before ? (struct segment * _Atomic *)&before->next : &orbit->first;
    if (*link)
        return *link;

    pthread_mutex_lock(&orbit->lock);
    if (!*link) {
        const size_t parts = has_parts(orbit) ? SEGMENT_STEPS + 1 : 0;
        struct segment *segment = orbit->plan.allocate(
            sizeof *segment + parts * sizeof *segment->parts, orbit->steps, limit);
        segment->previous = before;
        segment->orbit = orbit;
        segment->partial_count = 0;
        segment->next = NULL;
        segment->start = orbit->steps;
        segment->steps = 0;
        segment->ending = ORBIT_GOES_ON;
        fill_points(orbit, segment);
        fill_bla_table(segment);
        *link = segment;
    }
    pthread_mutex_unlock(&orbit->lock);
    return *link;
}

void reference_orbit_free(struct reference_orbit *orbit)
{
    for (struct segment *segment = orbit->first, *next; segment; segment = next) {
        next = segment->next;
        free(segment);
    }
    fixed_orbit_free(orbit->fixed);
    precise_orbit_clear(&orbit->z);
    mpfr_clears(orbit->saved.x, orbit->saved.y, NULL);
    pthread_mutex_destroy(&orbit->lock);
    free(orbit);
}
