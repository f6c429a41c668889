#include "cmd/mbcompute/deep/series.h"

#include <pthread.h>

enum {
    CACHED_SERIES = 8192, /* of 1 KB each */
    LEAST_REPLACED = 6,   /* a series costs about as much as this many planned steps */
    /* Binary exponents. */
    LARGEST_W = -10,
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

static struct coefficient times(struct coefficient a, struct coefficient b)
{
    return (struct coefficient){.x = a.x * b.x - a.y * b.y, .y = a.x * b.y + a.y * b.x};
}

/* Sums the sizes of the terms by degree, and returns the sum of all. */
static double sizes_by_degree(const struct polynomial *d, double sizes[SERIES_DEGREE + 1])
{
    double all = 0;
    memset(sizes, 0, (SERIES_DEGREE + 1) * sizeof *sizes);
    EACH_TERM (j, i, SERIES_DEGREE) {
        const double size = size_of(d->term[j][i]);
        sizes[i + 2 * j] += size;
        all += size;
    }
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

/* d -> (a + s d) d + b dc */
static void take_step(struct polynomial *d, const struct planned_step *step, double dc)
{
    const struct polynomial was = *d;
    EACH_TERM (j, i, SERIES_DEGREE)
        d->term[j][i] = times(was.term[j][i], (struct coefficient){.x = step->ax, .y = step->ay});
    d->term[1][0].x += step->bx * dc;
    d->term[1][0].y += step->by * dc;
    if (step->s == 0)
        return;
    EACH_TERM (j, i, SERIES_DEGREE - 1) {
        const struct coefficient scaled = {was.term[j][i].x * step->s, was.term[j][i].y * step->s};
        EACH_TERM (l, k, SERIES_DEGREE - i - 2 * j) {
            const struct coefficient product = times(scaled, was.term[l][k]);
            d->term[j + l][i + k].x += product.x;
            d->term[j + l][i + k].y += product.y;
        }
    }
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
    return d->segment
               ? (double)(d->segment->start + d->at - from->segment->start) - (double)from->at
               : 0;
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
    cursor->segment = key->segment;
    cursor->at = (uint32_t)key->at + 1;
    cursor->exponent = size > PLAIN_EXPONENT ? 0 : size;
    cursor->max_dc =
        cursor->scene->julia ? FLOATEXP_ZERO : floatexp_shifted(FLOATEXP_ONE, key->dc_exponent);
    d->term[0][1].x = power_of_2(key->w_exponent - cursor->exponent);
    d->term[1][0].x = floatexp_real(cursor->max_dc, cursor->exponent);
}

/* Takes a polynomial through the planned steps, for as long as it is exact enough. */
static void build(struct series *series, const struct scene *scene)
{
    const struct series_key *key = &series->key;
    struct cursor cursor = {
        .scene = scene, .goal = GOAL_ESCAPE, .limit = scene->limit, .tracing = true};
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
        for (size_t i = 0; i < plan.count; i++) {
            const double lost = plan.step[i].s * truncated(sizes);
            take_step(&d, &plan.step[i], dc);
            cursor.max_delta = sizes_by_degree(&d, sizes);
            error += lost / (sizes[1] + size_of(d.term[1][0]));
        }
        if (!(error <= tolerance))
            break;
        d.segment = cursor.segment, d.at = cursor.at, d.exponent = cursor.exponent;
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

static struct series_key key_for(const struct cursor *cursor)
{
    const struct scene *scene = cursor->scene;
    const struct floatexp max_delta = floatexp_from(cursor->max_delta, 0, cursor->exponent);
    const struct floatexp twice =
        floatexp_shifted(floatexp_size(segment_point(cursor->segment, cursor->at)), 1);
    const int64_t w_exponent =
        floatexp_times(floatexp_plus(twice, max_delta), max_delta).exponent + 1;
    /* Exponents are rounded up, so that fewer series are made. */
    const int64_t dc_exponent =
        scene->julia ? scene->unit : (cursor->max_dc.exponent + 4) & ~INT64_C(3);
    const int64_t least = scene->julia ? -8 * scene->orbits->bits : dc_exponent - W_BELOW_DC;
    return (struct series_key){.orbits = scene->orbits->serial,
                               .segment = cursor->segment,
                               .at = cursor->at,
                               .w_exponent = (MAX(w_exponent, least) + 1) & ~INT64_C(1),
                               .dc_exponent = dc_exponent,
                               .unit = scene->unit,
                               .tolerance = (int64_t)scene->tolerance,
                               .limit = scene->limit};
}

static size_t hash(const struct series_key *key)
{
    const uint64_t place = key->segment->start + (uint64_t)key->at;
    const uint64_t mixed =
        (place * 1021 + (uint64_t)key->w_exponent) * 61 + (uint64_t)key->dc_exponent;
    return (mixed * 0x9e3779b97f4a7c15 >> 32) % CACHED_SERIES;
}

bool series_for(struct series *series, const struct cursor *cursor)
{
    /* Lanes far below their unit must be rescaled first, unless they have not yet left zero. */
    if (cursor->max_delta < power_of_2(PLAIN_EXPONENT - 1) &&
        (cursor->max_delta > 0 || cursor_steps(cursor) > 0))
        return false;
    const struct series_key key = key_for(cursor);
    if (key.w_exponent > LARGEST_W || cursor->at == cursor->segment->steps)
        return false;
    struct series *slot = &cache[hash(&key)];
    pthread_mutex_lock(&cache_lock);
    *series = *slot;
    pthread_mutex_unlock(&cache_lock);
    if (memcmp(&series->key, &key, sizeof key) != 0) {
        *series = (struct series){.key = key};
        build(series, cursor->scene);
        pthread_mutex_lock(&cache_lock);
        *slot = *series;
        pthread_mutex_unlock(&cache_lock);
    }
    return series->replaced >= LEAST_REPLACED;
}
