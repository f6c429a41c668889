#include "cmd/mbcompute/deep/reference_orbit.h"

#include "common/base/alloc.h"
#include "common/math/precise_orbit.h"

#include <pthread.h>

enum { FEWEST_BITS = 128 };

struct orbit {
    struct orbit_plan plan;
    pthread_mutex_t lock;
    struct stretch *_Atomic first;

    struct precise_orbit z;
    uint64_t steps;
    struct wide point; /* z, rounded */
    struct wide slope; /* dz/dc */

    /* Brent's search for a cycle: z is compared with what it was at the last power of two. */
    struct {
        mpfr_t x, y;
        struct wide point;
        uint64_t step, nearest_step;
        double nearest, growth; /* binary logarithms: of the least |z|, and of the product of 2z */
    } saved;
    uint64_t last_step; /* 0 until an attracting cycle is found */
};

struct orbit *orbit_new(struct orbit_plan plan)
{
    struct orbit *orbit = xcalloc(1, sizeof *orbit);
    orbit->plan = plan;
    pthread_mutex_init(&orbit->lock, NULL);
    precise_orbit_init(&orbit->z, plan.bits + FEWEST_BITS);
    mpfr_set_str(orbit->z.x, plan.start_re, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.y, plan.start_im, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.cx, plan.c_re, 10, MPFR_RNDN);
    mpfr_set_str(orbit->z.cy, plan.c_im, 10, MPFR_RNDN);
    mpfr_inits2(plan.bits + FEWEST_BITS, orbit->saved.x, orbit->saved.y, NULL);
    orbit->point = precise_to_wide(orbit->z.x, orbit->z.y);
    orbit->slope = WIDE_ZERO;
    return orbit;
}

/* An error in z counts as one in c that is |dz/dc| times smaller. */
static void step(struct orbit *orbit)
{
    long bits = orbit->plan.bits;
    if (orbit->plan.c_varies) {
        orbit->slope = wide_plus(wide_times(wide_shifted(orbit->point, 1), orbit->slope), WIDE_ONE);
        bits -= MAX(orbit->slope.exponent, 0);
    }
    precise_orbit_step(&orbit->z, DIVIDE_UP(MAX(bits, FEWEST_BITS), 64) * 64 - 1);
    orbit->point = precise_to_wide(orbit->z.x, orbit->z.y);
    orbit->steps++;
}

static void watch_for_cycle(struct orbit *orbit)
{
    const struct wide point = orbit->point;
    const double size = (double)point.exponent + log2(point.x * point.x + point.y * point.y) / 2;
    orbit->saved.growth += size + 1;
    if (size < orbit->saved.nearest) {
        orbit->saved.nearest = size;
        orbit->saved.nearest_step = orbit->steps;
    }
    if (point.x == orbit->saved.point.x && orbit->saved.growth < 0 &&
        mpfr_equal_p(orbit->z.x, orbit->saved.x) && mpfr_equal_p(orbit->z.y, orbit->saved.y)) {
        orbit->last_step = orbit->saved.nearest_step + (orbit->steps - orbit->saved.step);
    } else if (orbit->steps >= 2 * orbit->saved.step) {
        mpfr_set(orbit->saved.x, orbit->z.x, MPFR_RNDN);
        mpfr_set(orbit->saved.y, orbit->z.y, MPFR_RNDN);
        orbit->saved.point = point;
        orbit->saved.step = orbit->steps;
        orbit->saved.nearest = INFINITY;
        orbit->saved.growth = 0;
    }
}

static void keep_point(struct stretch *stretch, struct wide point)
{
    const bool plain = point.exponent > PLAIN_EXPONENT || point.exponent < INT32_MIN;
    const double scale = plain ? power_of_2(point.exponent) : 1;
    stretch->z[stretch->steps].x = point.x * scale;
    stretch->z[stretch->steps].y = point.y * scale;
    stretch->exponent[stretch->steps] = plain ? 0 : (int32_t)point.exponent;
}

static void fill_points(struct orbit *orbit, struct stretch *stretch)
{
    keep_point(stretch, orbit->point);
    while (stretch->steps < STRETCH_STEPS && stretch->ending == ORBIT_GOES_ON) {
        step(orbit);
        const uint32_t at = ++stretch->steps;
        keep_point(stretch, orbit->point);
        if (!orbit->last_step)
            watch_for_cycle(orbit);

        const double x = stretch->z[at].x, y = stretch->z[at].y;
        if (!stretch->exponent[at] && !(x * x + y * y <= orbit->plan.threshold))
            stretch->ending = ORBIT_ESCAPES;
        else if (orbit->steps == orbit->last_step)
            stretch->ending = ORBIT_SETTLES;
    }
}

static void fill_skips(struct stretch *stretch)
{
    size_t count = stretch->steps / SHORTEST_SKIP;
    for (uint32_t k = 0; k < count; k++) {
        struct skip run = skip_from(stretch_point(stretch, k * SHORTEST_SKIP));
        for (uint32_t i = 1; i < SHORTEST_SKIP; i++) {
            const struct skip next = skip_from(stretch_point(stretch, k * SHORTEST_SKIP + i));
            run = skip_join(&run, &next);
        }
        stretch->skip[STRETCH_SKIPS + k] = run;
    }
    for (size_t first = STRETCH_SKIPS / 2; (count /= 2); first /= 2)
        for (size_t k = first; k < first + count; k++)
            stretch->skip[k] = skip_join(&stretch->skip[2 * k], &stretch->skip[2 * k + 1]);
}

const struct stretch *orbit_next(struct orbit *orbit, const struct stretch *before, uint32_t limit)
{
    struct stretch *_Atomic *link =
        before ? (struct stretch * _Atomic *)&before->next : &orbit->first;
    if (*link)
        return *link;

    pthread_mutex_lock(&orbit->lock);
    if (!*link) {
        struct stretch *stretch = orbit->plan.allocate(orbit->steps, limit);
        stretch->next = NULL;
        stretch->start = orbit->steps;
        stretch->steps = 0;
        stretch->ending = ORBIT_GOES_ON;
        fill_points(orbit, stretch);
        fill_skips(stretch);
        *link = stretch;
    }
    pthread_mutex_unlock(&orbit->lock);
    return *link;
}

void orbit_free(struct orbit *orbit)
{
    for (struct stretch *stretch = orbit->first, *next; stretch; stretch = next) {
        next = stretch->next;
        free(stretch);
    }
    precise_orbit_clear(&orbit->z);
    mpfr_clears(orbit->saved.x, orbit->saved.y, NULL);
    pthread_mutex_destroy(&orbit->lock);
    free(orbit);
}
