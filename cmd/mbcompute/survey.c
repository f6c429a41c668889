#include "cmd/mbcompute/survey.h"

#include "cmd/mbcompute/kernel.h"
#include "common/limits.h"

#include <math.h>
#include <stdlib.h>

enum {
    COLUMNS = 64,
    ROWS = 48,
    POINTS = COLUMNS * ROWS,
    TASK_POINTS = 512,

    LEAST_LIMIT = 1000,
    FIRST_PROBE = 8000,
    PROBE_GROWTH = 8,
    LAST_BLIND_PROBE = 4096000, /* a view in which nothing escapes by then is taken as inside */
    STRAGGLERS = 6,             /* points that may escape too late to count: 1 in 500 */
    HEADROOM = 3,
};

struct probe {
    struct scene scene;
    double mu[POINTS]; /* the escaped ones first, in order */
    size_t escaped;
};

/* Every kernel with FMA would give these values, so the fastest is used. */
static void probe_some(void *context, size_t task)
{
    struct probe *probe = context;
    const size_t first = task * TASK_POINTS;
    kernel_run(kernel_at(0), &probe->scene, first, TASK_POINTS, (unsigned char *)&probe->mu[first]);
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void run_probe(struct pool *pool, struct probe *probe, const struct scene *scene,
                      uint32_t limit)
{
    static const struct layout mu_only = {.channel = {{"mu", CHANNEL_MU, TYPE_F64, 0}}, .count = 1};
    probe->scene = *scene;
    scene_resample(&probe->scene, COLUMNS, ROWS);
    scene_ask(&probe->scene, &mu_only, limit);
    pool_each(pool, POINTS / TASK_POINTS, probe_some, probe);

    probe->escaped = 0;
    for (size_t i = 0; i < POINTS; i++)
        if (isfinite(probe->mu[i]))
            probe->mu[probe->escaped++] = probe->mu[i];
    qsort(probe->mu, probe->escaped, sizeof *probe->mu, by_value);
}

/* To two significant digits. */
static uint32_t round_up(double limit)
{
    double unit = 100;
    while (limit > 100 * unit)
        unit *= 10;
    return (uint32_t)CLAMP(ceil(limit / unit) * unit, LEAST_LIMIT, MAX_ITERATIONS);
}

uint32_t survey_limit(struct pool *pool, const struct scene *scene)
{
    struct probe probe;
    for (double limit = FIRST_PROBE;; limit = MIN(limit * PROBE_GROWTH, MAX_ITERATIONS)) {
        run_probe(pool, &probe, scene, (uint32_t)limit);
        const bool blind = probe.escaped <= STRAGGLERS;
        const double late = probe.escaped ? probe.mu[probe.escaped - 1 - !blind * STRAGGLERS] : 0;
        const bool settled = blind ? limit >= LAST_BLIND_PROBE : late * PROBE_GROWTH <= limit;
        if (settled || probe.escaped == POINTS || limit == MAX_ITERATIONS)
            return round_up(late * HEADROOM);
    }
}

/* A mean of the values around a rank, weighted by a triangle. It moves far less from one frame
 * of a zoom to the next than any single value does. */
static double quantile(const struct probe *probe, double rank)
{
    const double count = (double)probe->escaped, middle = rank * (count - 1);
    const double reach = MIN(MIN(rank, 1 - rank) * 0.8, 0.1) * count + 1;
    double sum = 0, weights = 0;
    for (size_t i = (size_t)MAX(middle - reach, 0); i < probe->escaped; i++) {
        const double weight = reach - fabs((double)i - middle);
        if (weight <= 0 && (double)i > middle)
            break;
        sum += MAX(weight, 0) * probe->mu[i];
        weights += MAX(weight, 0);
    }
    return sum / weights;
}

void survey_quantiles(struct pool *pool, const struct scene *scene, struct field *field)
{
    struct probe probe;
    run_probe(pool, &probe, scene, scene->limit);
    field->surveyed = probe.escaped > 0;
    for (size_t i = 0; field->surveyed && i < SURVEY_SIZE; i++)
        field->survey[i] =
            fmax(quantile(&probe, survey_ranks[i]), i ? field->survey[i - 1] : -INFINITY);
}
