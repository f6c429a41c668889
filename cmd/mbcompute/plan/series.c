#include "cmd/mbcompute/plan/series.h"

#include <pthread.h>

enum {
    CACHED_SERIES = 8192, /* of 1 KB each */
    LEAST_REPLACED = 6,   /* a series costs about as much as this many planned steps */
    FEWEST_LANES = 40,    /* that pay for a short series from a place that is seldom reached */
    /* Binary exponents. */
    LARGEST_W = -10,
    SHORT_W = -32,   /* a series from a w that is larger than this ends soon */
    W_BELOW_DC = 64, /* any smaller w is as good as zero */
};

static pthread_mutex_t cache_lock = PTHREAD_MUTEX_INITIALIZER;
static struct series cache[CACHED_SERIES];

#define EACH_TERM(j, i, degree) \
    _Pragma("GCC unroll 4") for (int(j) = 0; 2 * (j) <= (degree); (j)++) \
        _Pragma("GCC unroll 7") for (int(i) = !(j); (i) + 2 * (j) <= (degree); (i)++)

/* |a|, but up to 1/8 too large. */
static double size_of(struct coefficient a)
{
    return MAX(fabs(a.x), fabs(a.y)) + MIN(fabs(a.x), fabs(a.y)) / 2;
}

static struct coefficient plus(struct coefficient a, struct coefficient b)
{
    return (struct coefficient){a.x + b.x, a.y + b.y};
}

static struct coefficient times(struct coefficient a, struct coefficient b)
{
    return (struct coefficient){.x = a.x * b.x - a.y * b.y, .y = a.x * b.y + a.y * b.x};
}

/* Sums the sizes of the terms by degree, and returns the sum of all. */
static inline double sizes_by_degree(const struct polynomial *d, double sizes[SERIES_DEGREE + 1])
{
    double all = 0;
    memset(sizes, 0, (SERIES_DEGREE + 1) * sizeof *sizes);
    EACH_TERM (j, i, SERIES_DEGREE)
        sizes[i + 2 * j] += size_of(d->term[j][i]);
    for (int degree = 1; degree <= SERIES_DEGREE; degree++)
        all += sizes[degree];
    return all;
}

/* A bound on the terms of the square that are past the degree. */
static double truncated(const double sizes[SERIES_DEGREE + 1])
{
    double sum = 0, high = 0;
    for (int degree = 1; degree <= SERIES_DEGREE; degree++) {
        high += sizes[SERIES_DEGREE + 1 - degree];
        sum += sizes[degree] * high;
    }
    return sum;
}

/* The term of d^2 in w^i dc^j. Each product of two different terms comes twice. */
static inline __attribute__((always_inline)) struct coefficient
term_of_square(const struct polynomial *d, const int j, const int i)
{
    struct coefficient sum = {0};
    EACH_TERM (l, k, SERIES_DEGREE)
        if (l <= j && k <= i && (2 * l < j || (2 * l == j && 2 * k < i)))
            sum = plus(sum, times(d->term[l][k], d->term[j - l][i - k]));
    sum = plus(sum, sum);
    return j % 2 || i % 2 ? sum : plus(sum, times(d->term[j / 2][i / 2], d->term[j / 2][i / 2]));
}

/* d -> (a + s d) d + b dc. The higher terms go first, as they are made from the lower ones. Returns
 * the share of d that is lost past the degree, and updates the sizes. */
static double take_step(struct polynomial *d, const struct planned_step *step, double dc,
                        double sizes[SERIES_DEGREE + 1], double *max_delta)
{
    const double lost = step->s * truncated(sizes);
#pragma GCC unroll 4
    for (int j = SERIES_ROWS - 1; j >= 0; j--)
#pragma GCC unroll 7
        for (int i = SERIES_DEGREE - 2 * j; i >= !j; i--) {
            struct coefficient *term = &d->term[j][i];
            const struct coefficient square = term_of_square(d, j, i);
            *term = plus(times(*term, (struct coefficient){step->ax, step->ay}),
                         (struct coefficient){square.x * step->s, square.y * step->s});
        }
    d->term[1][0] = plus(d->term[1][0], (struct coefficient){step->bx * dc, step->by * dc});
    *max_delta = sizes_by_degree(d, sizes);
    return lost / (sizes[1] + size_of(d->term[1][0]));
}

/* Drops the terms that are small beside a linear term. That must be a linear term that shrinks no
 * faster than they do, or the smaller lanes would still need them. */
static void set_lengths(struct polynomial *d, int64_t tolerance)
{
    const double share = power_of_2(tolerance - 4);
    const double of_w = size_of(d->term[0][1]) * share, of_dc = size_of(d->term[1][0]) * share;
    for (int j = 0; j < SERIES_ROWS; j++)
        d->length[j] = j ? 1 : 2;
    d->rows = 2;
    EACH_TERM (j, i, SERIES_DEGREE)
        if (size_of(d->term[j][i]) > MAX(i ? of_w : 0, j ? of_dc : 0))
            d->length[j] = i + 1, d->rows = MAX(d->rows, j + 1);
}

static double steps_to(const struct polynomial *d, const struct series_key *from)
{
    return d->step ? (double)d->step - (double)from->step : 0;
}

/* A series keeps two checkpoints as a lane does; see checkpoint_tmpl.h. */
static void keep_checkpoint(struct series *series, struct polynomial *newer, bool after_long_bla)
{
    if (after_long_bla ||
        steps_to(&series->end, &series->key) >= steps_to(newer, &series->key) + TRACE_WINDOW) {
        series->checkpoint = after_long_bla ? series->end : *newer;
        *newer = series->end;
    }
}

/* Starts d at w + dc. The cursor is set one step on, with the bounds of the largest lanes that the
 * series is to serve. */
static void take_first_step(struct polynomial *d, struct cursor *cursor,
                            const struct series_key *key)
{
    const int64_t size =
        cursor->scene->julia ? key->w_exponent : MAX(key->w_exponent, key->dc_exponent);
    cursor_seek(cursor, (uint64_t)key->step + 1);
    cursor->exponent = size > PLAIN_EXPONENT ? 0 : size;
    cursor->max_dc =
        cursor->scene->julia ? FLOATEXP_ZERO : floatexp_shifted(FLOATEXP_ONE, key->dc_exponent);
    d->term[0][1].x = power_of_2(key->w_exponent - cursor->exponent);
    d->term[1][0].x = floatexp_real(cursor->max_dc, cursor->exponent);
}

/* Takes a polynomial through the planned steps, for as long as it is exact enough. */
static void build(struct series *series, const struct cursor *from)
{
    const struct scene *scene = from->scene;
    const struct series_key *key = &series->key;
    struct cursor cursor = {.scene = scene,
                            .reader = from->reader,
                            .goal = from->goal,
                            .limit = from->limit,
                            .tolerance = from->tolerance,
                            .tracing = true,
                            .orbit = from->orbit};
    struct polynomial d = {0}, newer = {0};
    take_first_step(&d, &cursor, key);

    const double dc = power_of_2(key->dc_exponent - scene->unit);
    const double tolerance = power_of_2(key->tolerance);
    double error = 0, sizes[SERIES_DEGREE + 1];
    cursor.max_delta = sizes_by_degree(&d, sizes);
    series->outcome.needs_test = cursor_needs_test(&cursor);
    while (!series->outcome.needs_test && !cursor_at_end(&cursor) &&
           cursor_steps(&cursor) < cursor.limit) {
        struct step_plan plan;
        plan_steps(&plan, &cursor, 1);
        for (size_t i = 0; i < plan.count; i++)
            error += take_step(&d, &plan.step[i], dc, sizes, &cursor.max_delta);
        if (!(error <= tolerance))
            break;
        d.step = (uint64_t)cursor_steps(&cursor), d.exponent = cursor.exponent;
        series->end = d;
        series->outcome = plan.end;
        series->replaced++;
        keep_checkpoint(series, &newer, plan.end.after_long_bla);
    }
    series->outcome.span = steps_to(&series->end, key) - steps_to(&series->checkpoint, key);
    series->outcome.after_long_bla = false;
    series->outcome.by_series = true;
    set_lengths(&series->end, key->tolerance);
    set_lengths(&series->checkpoint, key->tolerance);
}

/* Exponents are rounded up, so that fewer series are made. */
static struct series_key key_for(const struct cursor *cursor, int64_t w_exponent)
{
    const struct scene *scene = cursor->scene;
    const int64_t dc_exponent =
        scene->julia ? scene->unit : (cursor->max_dc.exponent + 4) & ~INT64_C(3);
    return (struct series_key){.orbits = scene->orbits->serial,
                               .orbit = cursor->orbit,
                               .step = (int64_t)cursor_steps(cursor),
                               .w_exponent = (w_exponent + 1) & ~INT64_C(1),
                               .dc_exponent = dc_exponent,
                               .unit = scene->unit,
                               .tolerance = cursor->tolerance,
                               .limit = (int64_t)cursor->limit,
                               .goal = cursor->goal};
}

static int64_t exponent_of_w(const struct cursor *cursor)
{
    const struct scene *scene = cursor->scene;
    const struct floatexp max_delta = floatexp_from(cursor->max_delta, 0, cursor->exponent);
    const struct floatexp twice =
        floatexp_shifted(floatexp_size(segment_point(cursor->segment, cursor->at)), 1);
    const int64_t least = scene->julia ? -8 * scene->orbits->bits
                                       : (cursor->max_dc.exponent & ~INT64_C(3)) - W_BELOW_DC;
    return MAX(floatexp_times(floatexp_plus(twice, max_delta), max_delta).exponent + 1, least);
}

static size_t hash(const struct series_key *key)
{
    const int64_t parts[] = {key->step, key->w_exponent, key->dc_exponent, key->tolerance,
                             key->goal};
    uint64_t mixed = 0;
    for (size_t i = 0; i < LENGTH(parts); i++)
        mixed = (mixed + (uint64_t)parts[i]) * 0x9e3779b97f4a7c15;
    return (mixed >> 32) % CACHED_SERIES;
}

static void find_or_build(struct series *series, const struct series_key *key,
                          struct cursor *cursor)
{
    struct series *slot = &cache[hash(key)];
    pthread_mutex_lock(&cache_lock);
    *series = *slot;
    pthread_mutex_unlock(&cache_lock);
    if (!memcmp(&series->key, key, sizeof *key))
        return;
    const uint64_t start = cursor->segment->start;
    *series = (struct series){.key = *key};
    build(series, cursor);
    pthread_mutex_lock(&cache_lock);
    *slot = *series;
    pthread_mutex_unlock(&cache_lock);
    /* Building may have read so many segments that the cursor's own was let go. */
    cursor->segment =
        orbit_read(cursor->reader, cursor->scene->orbits->orbit[cursor->orbit], start);
}

bool series_for(struct series *series, struct cursor *cursor, size_t lanes)
{
    /* Lanes far below their unit must be rescaled first, unless they have not yet left zero. */
    if (cursor->max_delta < power_of_2(PLAIN_EXPONENT - 1) &&
        (cursor->max_delta > 0 || cursor_steps(cursor) > 0))
        return false;
    const struct series_key key = key_for(cursor, exponent_of_w(cursor));
    if (key.w_exponent > LARGEST_W || cursor->at == cursor->segment->steps ||
        (lanes < FEWEST_LANES && key.w_exponent > SHORT_W && !cursor_is_near_zero(cursor)))
        return false;
    find_or_build(series, &key, cursor);
    return series->replaced >= LEAST_REPLACED;
}

bool series_to_step(struct series *series, struct cursor *cursor, int64_t w_exponent, uint64_t step)
{
    assert(cursor_steps(cursor) == 0 && w_exponent % 2 == 0);
    cursor->goal = GOAL_LIMIT;
    cursor->limit = (double)step;
    const struct series_key key = key_for(cursor, w_exponent);
    find_or_build(series, &key, cursor);
    return series->end.step == step;
}
