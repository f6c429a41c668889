#include "cmd/mbcolor/fit/film_fit.h"

#include "cmd/mbcolor/fit/survey_fit.h"
#include "cmd/mbcolor/frame/curve.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/base/sort.h"

#include <math.h>
#include <stdlib.h>

enum {
    STEPS = 4, /* frames that are supposed from each survey to the next */
    MOST_FRAMES = MAX_SURVEYS * STEPS,
    KNOTS_A_DOUBLING = 8,
    LEAST_EXPONENT = -6,
    DOUBLINGS = 58, /* from there to past MAX_ITERATIONS */
    MOST_KNOTS = MOST_FRAMES * SURVEY_SIZE + DOUBLINGS * KNOTS_A_DOUBLING + 2,
    FINENESS = 9,
};

/* The fit is straight between knots. A curve's pieces serve as an index of them. */
struct film_fit {
    double base, top;
    size_t count;
    double mu[MOST_KNOTS], position[MOST_KNOTS], slope[MOST_KNOTS];
    struct curve index;
    uint16_t *first_knot; /* of each piece: the last that is surely not above it */
};

/* Returns how many frames there are. Their surveys become the knots. */
static size_t fit_frames(struct film_fit *fit, const struct surveys *surveys, struct fit *frames)
{
    const size_t count = (surveys->count - 1) * STEPS + 1;
    for (size_t k = 0; k < count; k++) {
        const double *before = surveys->mu[k / STEPS], *after = surveys->mu[DIVIDE_UP(k, STEPS)];
        double *survey = &fit->mu[fit->count];
        for (size_t i = 0; i < SURVEY_SIZE; i++)
            survey[i] = before[i] + (after[i] - before[i]) * (double)(k % STEPS) / STEPS;
        fit->count += SURVEY_SIZE;
        frames[k] = fit_to_survey(survey);
        fit->base = fmin(fit->base, frames[k].base);
        fit->top = fmax(fit->top, survey[SURVEY_SIZE - 1]);
    }
    return count;
}

static void place_knots(struct film_fit *fit)
{
    fit->mu[fit->count++] = fit->base;
    for (int i = 0; i <= DOUBLINGS * KNOTS_A_DOUBLING; i++)
        fit->mu[fit->count++] = fit->base + exp2(LEAST_EXPONENT + (double)i / KNOTS_A_DOUBLING);
    sort_numbers(fit->mu, fit->count);
    size_t kept = 1;
    for (size_t i = 1; i < fit->count; i++)
        if (fit->mu[i] > fit->mu[kept - 1] + 0x1p-10)
            fit->mu[kept++] = fit->mu[i];
    fit->count = kept;
}

static void mix_slopes(struct film_fit *fit, const struct fit *frames, size_t count)
{
    struct fit_point before[MOST_FRAMES];
    for (size_t k = 0; k < count; k++)
        before[k] = fit_at(&frames[k], fit->mu[0]);
    for (size_t i = 1; i < fit->count; i++) {
        double rise = 0, weights = 0;
        for (size_t k = 0; k < count; k++) {
            const struct fit_point here = fit_at(&frames[k], fit->mu[i]);
            const double weight = fmax(before[k].above - here.above, 0);
            rise += weight * (here.position - before[k].position);
            weights += weight;
            before[k] = here;
        }
        rise = weights > 0 ? rise / weights : 0;
        fit->position[i] = fit->position[i - 1] + rise;
        fit->slope[i - 1] = rise / (fit->mu[i] - fit->mu[i - 1]);
    }
}

static uint32_t piece_of(const struct film_fit *fit, double mu)
{
    return curve_piece(&fit->index, (float)(mu - fit->base));
}

static void index_knots(struct film_fit *fit)
{
    curve_make(&fit->index, exp2(LEAST_EXPONENT), exp2(LEAST_EXPONENT + DOUBLINGS), FINENESS);
    fit->first_knot = xcalloc(fit->index.pieces + 1, sizeof *fit->first_knot);
    uint16_t knot = 0;
    for (uint32_t piece = 0; piece <= fit->index.pieces; piece++) {
        while (knot + 1u < fit->count && piece_of(fit, fit->mu[knot + 1]) < piece)
            knot++;
        fit->first_knot[piece] = knot;
    }
}

struct film_fit *film_fit_new(const struct surveys *surveys)
{
    struct film_fit *fit = xcalloc(1, sizeof *fit);
    struct fit *frames = xcalloc(MOST_FRAMES, sizeof *frames);
    fit->base = INFINITY;
    const size_t count = fit_frames(fit, surveys, frames);
    place_knots(fit);
    mix_slopes(fit, frames, count);
    index_knots(fit);
    free(frames);
    return fit;
}

void film_fit_apply(const struct film_fit *fit, const double *mu, size_t count, double *passes)
{
    for (size_t i = 0; i < count; i++) {
        const double value = CLAMP(mu[i], fit->base, 2.0 * MAX_ITERATIONS);
        const uint16_t *range = &fit->first_knot[piece_of(fit, value)];
        size_t knot = range[0];
        for (size_t left = (size_t)(range[1] - range[0]) + 1; left > 1; left -= left / 2)
            knot += fit->mu[knot + left / 2] <= value ? left / 2 : 0;
        passes[i] = fit->position[knot] + fit->slope[knot] * (value - fit->mu[knot]);
    }
}

double film_fit_top(const struct film_fit *fit)
{
    return fit->top;
}

void film_fit_free(struct film_fit *fit)
{
    if (!fit)
        return;
    free(fit->index.value);
    free(fit->first_knot);
    free(fit);
}
