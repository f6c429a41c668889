#include "cmd/mbcompute/frame/survey.h"

#include "cmd/mbcompute/deep/blocks.h"
#include "cmd/mbcompute/isa/kernel.h"
#include "common/base/limits.h"
#include "common/math/precise.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_PROBE = 8000,
    PROBE_GROWTH = 8,
    /* A view in which nothing escapes by then is taken to be inside. */
    LAST_BLIND_PROBE = 4096000,
    LAST_DEEP_BLIND_PROBE = 32768000,
    STRAGGLERS = 6, /* points that may escape too late to count: 1 in 500 */
    HEADROOM = 3,
    MOST_SPECKS = SURVEY_POINTS / 50,
    ESCAPED_PER_SPECK = 10,
    SLACK = 4, /* how many times what a frame needs it may keep from the one before */
};

void survey_start(struct survey *survey, struct pool *pool, const struct scene *scene)
{
    survey->pool = pool;
    survey->scene = *scene;
    survey->iterated = 0;
    scene_resample(&survey->scene, SURVEY_COLUMNS, SURVEY_ROWS);
}

/* Every kernel with FMA would give these values, so the fastest is used. */
static void probe_block(void *context, size_t task)
{
    struct survey *survey = context;
    const size_t first = task * BLOCK_SAMPLES;
    kernel_run(kernel_at(0), &survey->scene, first, MIN(SURVEY_POINTS - first, BLOCK_SAMPLES),
               (unsigned char *)&survey->point[first]);
}

static void keep_escaped(struct survey *survey, size_t count, uint64_t limit)
{
    survey->escaped = 0;
    for (size_t i = 0; i < count; i++)
        if (isfinite(survey->point[i].mu) && survey->point[i].iter <= (double)limit)
            survey->point[survey->escaped++] = survey->point[i];
    survey->iterated = limit;
}

static int by_mu(const void *a, const void *b)
{
    const struct survey_point *first = a, *second = b;
    return (first->mu > second->mu) - (first->mu < second->mu);
}

/* Iterates the points up to a limit. In a shallow scene the points of a higher limit can be used
 * again. In a deep scene the limit can change the rounding, and the survey must be the one that the
 * view line would give, so the points are iterated afresh. */
static void probe(struct survey *survey, uint64_t limit)
{
    static const struct layout of_point = {
        .channel = {{.name = "mu", .kind = CHANNEL_MU, .type = TYPE_F64},
                    {.name = "iter", .kind = CHANNEL_ITER, .type = TYPE_F64}},
        .count = 2};
    if (limit <= survey->iterated && !survey->scene.orbits) {
        keep_escaped(survey, survey->escaped, limit);
        return;
    }
    scene_ask(&survey->scene, &of_point, limit);
    pool_each(survey->pool, DIVIDE_UP(SURVEY_POINTS, BLOCK_SAMPLES), probe_block, survey);
    keep_escaped(survey, SURVEY_POINTS, limit);
    qsort(survey->point, survey->escaped, sizeof *survey->point, by_mu);
}

/* Rounds up to two significant digits. */
static uint64_t round_up(double limit)
{
    double unit = 100;
    while (limit > 100 * unit)
        unit *= 10;
    return (uint64_t)CLAMP(ceil(limit / unit) * unit, LEAST_AUTOMATIC_LIMIT, MAX_ITERATIONS);
}

/* Where a formula folds, whole regions are chaotic, and a few of their points escape at any limit.
 * They are specks in what looks like the set. True if the last probe added only such specks. */
static bool gained_only_specks(const struct survey *survey, uint64_t limit_before)
{
    size_t gained = 0;
    for (size_t i = 0; i < survey->escaped; i++)
        gained += survey->point[i].iter > (double)limit_before;
    return gained <= MOST_SPECKS && gained <= survey->escaped / ESCAPED_PER_SPECK;
}

uint64_t survey_limit(struct survey *survey, uint64_t most)
{
    const uint64_t last_blind = survey->scene.orbits ? LAST_DEEP_BLIND_PROBE : LAST_BLIND_PROBE;
    const bool chaotic = formula_has_creases(&survey->scene.formula);
    for (uint64_t before = 0, limit = MIN(FIRST_PROBE, most);;
         before = limit, limit = MIN(limit * PROBE_GROWTH, most)) {
        probe(survey, limit);
        const size_t escaped = survey->escaped;
        const bool blind = escaped <= STRAGGLERS;
        const double late = escaped ? survey->point[escaped - 1 - (blind ? 0 : STRAGGLERS)].mu : 0;
        const bool settled = blind ? limit >= last_blind : late * PROBE_GROWTH <= (double)limit;
        if (settled || escaped == SURVEY_POINTS || limit == most)
            return MIN(round_up(late * HEADROOM), most);
        if (chaotic && !blind && gained_only_specks(survey, before))
            return MIN(round_up((double)before * HEADROOM), most);
    }
}

/* True if the centres are less than a span apart, and the spans much alike. */
static bool follows_on(const struct view *view, const struct view *previous)
{
    const double size = precise_log10(view->span);
    if (view->width != previous->width || view->height != previous->height ||
        !view->julia_re != !previous->julia_re ||
        fabs(size - precise_log10(previous->span)) > log10(SLACK))
        return false;

    const char *const texts[] = {view->x, previous->x, view->y, previous->y, view->span};
    mpfr_t number[LENGTH(texts)];
    for (size_t i = 0; i < LENGTH(texts); i++)
        precise_init(number[i], texts[i], precise_bits((long)-size));
    mpfr_sub(number[0], number[0], number[1], MPFR_RNDN);
    mpfr_sub(number[2], number[2], number[3], MPFR_RNDN);
    const bool near =
        mpfr_cmpabs(number[0], number[4]) < 0 && mpfr_cmpabs(number[2], number[4]) < 0;
    for (size_t i = 0; i < LENGTH(texts); i++)
        mpfr_clear(number[i]);
    return near;
}

uint64_t following_limit(uint64_t needed, const struct view *view, const struct view *previous)
{
    if (!previous->limit || !follows_on(view, previous))
        return needed;
    return CLAMP(previous->limit, needed, SLACK * needed);
}

/* A mean of the values around a rank, weighted by a triangle. It moves far less from one frame
 * of a zoom to the next than any single value does. */
static double quantile(const struct survey *survey, double rank)
{
    const double count = (double)survey->escaped, middle = rank * (count - 1);
    const double half_width = MIN(MIN(rank, 1 - rank) * 0.8, 0.1) * count + 1;
    double sum = 0, weights = 0;
    for (size_t i = (size_t)MAX(middle - half_width, 0); i < survey->escaped; i++) {
        const double weight = half_width - fabs((double)i - middle);
        if (weight <= 0 && (double)i > middle)
            break;
        sum += MAX(weight, 0) * survey->point[i].mu;
        weights += MAX(weight, 0);
    }
    return sum / weights;
}

void survey_quantiles(struct survey *survey, struct field *field)
{
    probe(survey, field->limit);
    field->surveyed = survey->escaped > 0;
    for (size_t i = 0; field->surveyed && i < SURVEY_SIZE; i++)
        field->survey[i] =
            fmax(quantile(survey, survey_ranks[i]), i ? field->survey[i - 1] : -INFINITY);
}
