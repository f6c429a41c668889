#include "cmd/mbcompute/deep/cycle_search.h"

#include "cmd/mbcompute/orbit/cycle.h"
#include "common/base/alloc.h"

#define LAST_STEP 0x1p51 /* beyond any period */
#define RELATIVE_MISS 1e-3

/* A sample whose cycle is sought. */
struct seeker {
    size_t slot;
    uint64_t phase; /* of a hybrid, at n = 0 */
    struct floatexp z, anchor, nearest;
    uint64_t n, anchor_n;
    bool following; /* its orbit is still being followed from one rebase to the next */

    uint64_t guess;                     /* the period to try, or 0 */
    struct floatexp point, slope, miss; /* of Newton's method */

    uint64_t period; /* that was found, or 0 */
    uint64_t prime;  /* the last of its factors that it could not do without */
    struct floatexp on_cycle;
    double multiplier;
};

struct search {
    struct block *block;
    block_runner *run;
    struct seeker seeker[BLOCK_SAMPLES];
    size_t count;
};

#define EACH_SEEKER(s, search) \
    for (struct seeker * (s) = (search)->seeker; (s) < (search)->seeker + (search)->count; (s)++)

/* Takes each point through as many steps as its guess. Returns false if there is no guess. */
static bool run_guesses(struct search *search)
{
    block_aim(search->block, GOAL_LIMIT, LAST_STEP);
    EACH_SEEKER (s, search)
        if (s->guess)
            block_add(search->block, s->slot, s->point, LAST_STEP - (double)s->guess,
                      s->phase + s->n);
    const bool any = search->block->count;
    search->run(search->block);
    return any;
}

/* Solves (J - 1) step = miss, where d and e are the columns of J. */
static struct floatexp newton_step(struct floatexp d, struct floatexp e, struct floatexp miss)
{
    const double xx = floatexp_real(d, 0) - 1, yx = floatexp_imaginary(d), xy = floatexp_real(e, 0),
                 yy = floatexp_imaginary(e) - 1;
    const double determinant = xx * yy - xy * yx;
    return fabs(determinant) < 1e-30
               ? FLOATEXP_ZERO
               : floatexp_from((yy * miss.x - xy * miss.y) / determinant,
                               (xx * miss.y - yx * miss.x) / determinant, miss.exponent);
}

/* Returns true if the guess needs another step. */
static bool refine(struct seeker *s, const struct stop *stop, int step)
{
    const struct floatexp d = floatexp_shifted(stop->d, -s->point.exponent),
                          e = floatexp_shifted(stop->e, -s->point.exponent);
    const struct floatexp miss = floatexp_minus(s->point, stop->z);
    const double size = floatexp_real(floatexp_size(d), 0);
    const struct floatexp near =
        floatexp_plus(floatexp_size(s->point), step ? floatexp_size(s->miss) : FLOATEXP_ZERO);
    const bool returns = !floatexp_smaller(floatexp_scaled(near, RELATIVE_MISS), miss);
    if (stop->n < LAST_STEP || !(size <= HOPELESS_MULTIPLIER) || (s->period && !returns))
        return false;
    if (step && returns &&
        floatexp_real(floatexp_size(floatexp_minus(d, s->slope)), 0) <=
            multiplier_tolerance(step)) {
        if (size <= MOST_MULTIPLIER) {
            s->period = s->guess, s->prime = 1;
            s->on_cycle = s->point;
            s->multiplier = fmin(size, 1);
            s->following = false;
        }
        return false;
    }
    s->slope = d, s->miss = miss;
    s->point = floatexp_plus(s->point, newton_step(d, e, miss));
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

/* A rebase that is nearer than ever to the anchor gives a guess.
 * The anchor moves on as in Brent's method, unless the orbit of zero must lead to the cycle. */
static void note_rebase(struct seeker *s, const struct stop *stop, const struct scene *scene)
{
    s->following = stop->n > (double)s->n && stop->n < (double)scene->limit;
    if (!s->following)
        return;
    s->z = stop->z, s->n = (uint64_t)stop->n;
    const struct floatexp apart = floatexp_minus(s->z, s->anchor);
    if ((s->n - s->anchor_n) % formula_length(&scene->formula) == 0 &&
        floatexp_smaller(apart, s->nearest)) {
        s->nearest = apart;
        s->guess = s->n - s->anchor_n, s->point = s->z;
    }
    if (!formula_cycle_attracts_zero(&scene->formula) && s->n >= 2 * s->anchor_n) {
        s->anchor = s->z, s->anchor_n = s->n;
        s->nearest = floatexp_scaled(s->z, cycle_radius(INFINITY));
    }
}

/* Follows each orbit until it has a guess, or is at the limit. */
static void follow_to_guesses(struct search *search)
{
    struct block *block = search->block;
    for (;;) {
        block_aim(block, GOAL_REBASE, (double)block->scene->limit);
        EACH_SEEKER (s, search)
            if (s->following && !s->guess)
                block_add(block, s->slot, s->z, (double)s->n, s->phase + s->n);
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
    struct cursor cursor = search->block->cursor;
    cursor.orbit = 0;
    for (uint64_t start = 0; start < scene->limit && any_lacks_period(search);
         start += SEGMENT_STEPS) {
        const struct packed_segment *packed =
            orbit_read_packed(cursor.reader, scene->orbits->orbit[0], start);
        for (uint32_t i = 0;
             i < packed->partial_count && start + packed->partials[i] <= scene->limit; i++) {
            cursor_seek(&cursor, start + packed->partials[i]);
            EACH_SEEKER (s, search)
                if (!s->period) {
                    s->guess = start + packed->partials[i];
                    s->point = segment_point(cursor.segment, cursor.at);
                    s->phase = s->n = 0;
                }
            try_guesses(search);
        }
        if (packed->ending != ORBIT_GOES_ON)
            return;
    }
}

/* A cycle that was found with some period may have one that divides it. */
static void try_divisors(struct search *search)
{
    do
        EACH_SEEKER (s, search)
            if (s->prime &&
                (s->prime = next_prime_factor(
                     s->period / formula_length(&search->block->scene->formula), s->prime)))
                s->guess = s->period / s->prime, s->point = s->on_cycle;
    while (try_guesses(search));
}

void search_cycles(struct block *block, block_runner *run, double period[BLOCK_SAMPLES],
                   double multiplier[BLOCK_SAMPLES])
{
    const bool from_zero = formula_cycle_attracts_zero(&block->scene->formula);
    struct search *search = xmalloc(sizeof *search);
    search->block = block, search->run = run, search->count = 0;
    for (size_t slot = 0; slot < BLOCK_SAMPLES; slot++)
        if (block->stops[slot].n > 0)
            search->seeker[search->count++] = (struct seeker){
                .slot = slot,
                .phase = from_zero ? 0 : (uint64_t)block->stops[slot].n,
                .z = from_zero ? FLOATEXP_ZERO : block->stops[slot].z,
                .anchor = FLOATEXP_ZERO,
                .nearest = from_zero ? floatexp_shifted(FLOATEXP_ONE, 1) : FLOATEXP_ZERO,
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
