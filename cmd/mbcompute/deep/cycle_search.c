#include "cmd/mbcompute/deep/cycle_search.h"

#include "cmd/mbcompute/cycle.h"
#include "common/base/alloc.h"

#define LAST_STEP 0x1p33 /* beyond any period */
#define RELATIVE_MISS 1e-3

struct seeker {
    size_t slot;
    uint64_t phase; /* of a hybrid, at n = 0 */
    struct wide z, anchor, nearest;
    uint64_t n, anchor_n;
    bool following; /* its orbit, for rebases */

    uint64_t guess;                 /* the period to try, or 0 */
    struct wide point, slope, miss; /* of Newton's method */

    uint64_t period, prime; /* that was found, and the last factor of it that proved to belong */
    struct wide on_cycle;
    double multiplier;
};

struct search {
    struct perturbed *block;
    block_runner *run;
    struct seeker seeker[BLOCK];
    size_t count;
};

#define EACH_SEEKER(s, search) \
    for (struct seeker * (s) = (search)->seeker; (s) < (search)->seeker + (search)->count; (s)++)

/* Takes each point through its guess of steps. Returns false if there is none. */
static bool run_guesses(struct search *search)
{
    perturbed_aim(search->block, GOAL_LIMIT, LAST_STEP);
    EACH_SEEKER (s, search)
        if (s->guess)
            perturbed_add(search->block, s->slot, s->point, LAST_STEP - (double)s->guess,
                          s->phase + s->n);
    const bool any = search->block->count;
    search->run(search->block);
    return any;
}

/* Solves (J - 1) step = miss, where d and e are the columns of J. */
static struct wide newton_step(struct wide d, struct wide e, struct wide miss)
{
    const double xx = wide_real(d, 0) - 1, yx = wide_imaginary(d), xy = wide_real(e, 0),
                 yy = wide_imaginary(e) - 1;
    const double determinant = xx * yy - xy * yx;
    return fabs(determinant) < 1e-30
               ? WIDE_ZERO
               : wide_from((yy * miss.x - xy * miss.y) / determinant,
                           (xx * miss.y - yx * miss.x) / determinant, miss.exponent);
}

/* Returns true if the guess needs another step. */
static bool refine(struct seeker *s, const struct stop *stop, int step)
{
    const struct wide d = wide_shifted(stop->d, -s->point.exponent),
                      e = wide_shifted(stop->e, -s->point.exponent);
    const struct wide miss = wide_minus(s->point, stop->z);
    const double size = wide_real(wide_size(d), 0);
    const struct wide near = wide_plus(wide_size(s->point), step ? wide_size(s->miss) : WIDE_ZERO);
    const bool returns = !wide_smaller(wide_scaled(near, RELATIVE_MISS), miss);
    if (stop->n < LAST_STEP || !(size <= HOPELESS_MULTIPLIER) || (s->period && !returns))
        return false;
    if (step && returns &&
        wide_real(wide_size(wide_minus(d, s->slope)), 0) <= multiplier_tolerance(step)) {
        if (size <= MOST_MULTIPLIER) {
            s->period = s->guess, s->prime = 1;
            s->on_cycle = s->point;
            s->multiplier = fmin(size, 1);
            s->following = false;
        }
        return false;
    }
    s->slope = d, s->miss = miss;
    s->point = wide_plus(s->point, newton_step(d, e, miss));
    return step + 1 < NEWTON_STEPS && s->point.exponent < 8;
}

/* Returns false if there was no guess. */
static bool try_guesses(struct search *search)
{
    int step = 0;
    for (; run_guesses(search); step++)
        EACH_SEEKER (s, search)
            if (s->guess && !refine(s, &search->block->stops[s->slot], step))
                s->guess = 0;
    return step > 0;
}

/* The anchor moves on as in Brent's method, unless the orbit of zero must lead to the cycle. */
static void note_rebase(struct seeker *s, const struct stop *stop, const struct scene *scene)
{
    s->following = stop->n > (double)s->n && stop->n < scene->limit;
    if (!s->following)
        return;
    s->z = stop->z, s->n = (uint64_t)stop->n;
    const struct wide apart = wide_minus(s->z, s->anchor);
    if ((s->n - s->anchor_n) % scene->formula.count == 0 && wide_smaller(apart, s->nearest)) {
        s->nearest = apart;
        s->guess = s->n - s->anchor_n, s->point = s->z;
    }
    if (!scene_cycle_attracts_zero(scene) && s->n >= 2 * s->anchor_n) {
        s->anchor = s->z, s->anchor_n = s->n;
        s->nearest = wide_scaled(s->z, cycle_reach(INFINITY));
    }
}

/* Follows each orbit until it has a guess, or is at the limit. */
static void follow_to_guesses(struct search *search)
{
    struct perturbed *block = search->block;
    for (;;) {
        perturbed_aim(block, GOAL_REBASE, block->scene->limit);
        EACH_SEEKER (s, search)
            if (s->following && !s->guess)
                perturbed_add(block, s->slot, s->z, (double)s->n, s->phase + s->n);
        if (!block->count)
            return;
        search->run(block);
        EACH_SEEKER (s, search)
            if (s->following && !s->guess)
                note_rebase(s, &block->stops[s->slot], block->scene);
    }
}

static bool any_lacks_period(struct search *search)
{
    EACH_SEEKER (s, search)
        if (!s->period)
            return true;
    return false;
}

/* For samples that stay so near the reference that they are never rebased. */
static void try_partials(struct search *search)
{
    const struct scene *scene = search->block->scene;
    const struct segment *segment = NULL;
    while (any_lacks_period(search) &&
           (!segment ||
            (segment->ending == ORBIT_GOES_ON && segment->start + segment->steps < scene->limit))) {
        segment = reference_orbit_next(scene->reference->critical[0], segment, scene->limit);
        for (uint32_t i = 0;
             i < segment->partial_count && segment->start + segment->partials[i] <= scene->limit;
             i++) {
            EACH_SEEKER (s, search)
                if (!s->period) {
                    s->guess = segment->start + segment->partials[i];
                    s->point = segment_point(segment, segment->partials[i]);
                    s->phase = s->n = 0;
                }
            try_guesses(search);
        }
    }
}

/* A cycle that was found with some period may have one that divides it. */
static void try_divisors(struct search *search)
{
    do
        EACH_SEEKER (s, search)
            if (s->prime && (s->prime = next_prime_factor(
                                 s->period / search->block->scene->formula.count, s->prime)))
                s->guess = s->period / s->prime, s->point = s->on_cycle;
    while (try_guesses(search));
}

void search_cycles(struct perturbed *block, block_runner *run, double period[BLOCK],
                   double multiplier[BLOCK])
{
    const bool from_zero = scene_cycle_attracts_zero(block->scene);
    struct search *search = xmalloc(sizeof *search);
    search->block = block, search->run = run, search->count = 0;
    for (size_t slot = 0; slot < BLOCK; slot++)
        if (block->stops[slot].n > 0)
            search->seeker[search->count++] =
                (struct seeker){.slot = slot,
                                .phase = from_zero ? 0 : (uint64_t)block->stops[slot].n,
                                .z = from_zero ? WIDE_ZERO : block->stops[slot].z,
                                .anchor = WIDE_ZERO,
                                .nearest = from_zero ? wide_shifted(WIDE_ONE, 1) : WIDE_ZERO,
                                .following = true};
    do
        follow_to_guesses(search);
    while (try_guesses(search));
    try_partials(search);
    try_divisors(search);
    EACH_SEEKER (s, search)
        period[s->slot] = (double)s->period, multiplier[s->slot] = s->multiplier;
    free(search);
}
