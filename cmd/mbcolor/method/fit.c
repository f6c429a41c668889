#include "cmd/mbcolor/method/fit.h"

#include "cmd/mbcolor/method/film_fit.h"
#include "common/base/limits.h"

enum { FINENESS = 5, USUAL_LIMIT = 1000 };

/* The palette is never spread over fewer iterations than this: it would show mu's rounding. */
#define LEAST_RANGE 2.0

/* Ranks alone would spend the palette on the plain background, and the logarithm alone leaves
 * the crowded values all one colour. So the position is part of each. */
struct fit fit_to_survey(const double survey[SURVEY_SIZE])
{
    static const double by_rank[SURVEY_SIZE] = {0.02, 0.05, 0.11, 0.18, 0.28, 0.43, 0.66, 0.9};
    enum { LAST = SURVEY_SIZE - 1, MEDIAN = 3 };

    double mu[SURVEY_SIZE] = {survey[0]};
    for (size_t i = 1; i < SURVEY_SIZE; i++)
        mu[i] = fmax(survey[i], mu[i - 1] + LEAST_RANGE * (by_rank[i] - by_rank[i - 1]));
    struct fit fit = {.base = mu[0] - (mu[MEDIAN] - mu[0]) * 2};

    for (size_t i = 0; i < SURVEY_SIZE; i++)
        fit.height[i] = log(mu[i] - fit.base);
    for (size_t i = 0; i < SURVEY_SIZE; i++) {
        const double share = (fit.height[i] - fit.height[0]) / (fit.height[LAST] - fit.height[0]);
        const double by_height = by_rank[0] + share * (by_rank[LAST] - by_rank[0]);
        fit.position[i] = (by_rank[i] + by_height) / 2;
    }
    return fit;
}

static double between_knots(const double *at, const double *value, double height)
{
    size_t i = 1;
    while (at[i] < height)
        i++;
    return value[i] - (value[i] - value[i - 1]) * (at[i] - height) / (at[i] - at[i - 1]);
}

static double position_at(const struct fit *fit, double height)
{
    enum { LAST = SURVEY_SIZE - 1 };
    const double *at = fit->height, *position = fit->position;
    if (height <= at[0])
        return position[0] * exp(height - at[0]);
    /* The last few samples lie in a thin rim, where a fast change of colour would be noise. */
    if (height >= at[LAST])
        return position[LAST] + log1p(height - at[LAST]) / 6;
    return between_knots(at, position, height);
}

/* Beyond the survey, samples are taken to thin out as the inverse of their distance. */
static double share_above(const struct fit *fit, double height)
{
    enum { LAST = SURVEY_SIZE - 1 };
    const double *at = fit->height, *rank = survey_ranks;
    if (height <= at[0])
        return 1 - rank[0] * exp(height - at[0]);
    if (height >= at[LAST])
        return (1 - rank[LAST]) * exp(at[LAST] - height);
    return 1 - between_knots(at, rank, height);
}

struct fit_point fit_at(const struct fit *fit, double mu)
{
    const double height = log(fmax(mu - fit->base, 0));
    return (struct fit_point){.position = position_at(fit, height),
                              .above = share_above(fit, height)};
}

void fit_prepare(struct frame *frame)
{
    const struct field *field = &frame->field;
    struct curve *curve = &frame->curve;
    const struct fit fit =
        field->surveyed ? fit_to_survey(field->survey) : (struct fit){.base = -1};
    frame->base = fit.base;

    const double limit = field->limit ? field->limit : USUAL_LIMIT;
    curve_make(curve, field->surveyed ? 0x1p-6 : 1, 4.0 * MAX_ITERATIONS, FINENESS);
    for (uint32_t i = 0; i <= curve->pieces; i++) {
        const double height = log(curve_knot(curve, i));
        curve->value[i] =
            (float)(field->surveyed ? position_at(&fit, height) : height / log1p(limit));
    }
}

VECTORISED void choose_by_curve(const struct frame *frame, const struct chunk *chunk,
                                const double values[restrict CHUNK], uint32_t index[restrict CHUNK])
{
    const double base = frame->base, offset = frame->settings->offset;
    float position[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        position[i] = (float)(values[i] - base);
    curve_apply(&frame->curve, position);

    const float density = (float)frame->settings->density;
    if (density != 1 || chunk->is_shifted) {
        static const float no_shift[CHUNK];
        const float *shift = chunk->is_shifted ? chunk->shift : no_shift;
        for (size_t i = 0; i < CHUNK; i++) {
            const float passes = position[i] * density + shift[i];
            position[i] = passes - 2 * nearest(passes / 2);
        }
    }

    /* A ring is two passes, and 2^24 steps are as many as a float can count. */
    const int32_t start = (int32_t)((offset - 2 * floor(offset / 2)) * 0x1p23);
    const float entries_a_step = (float)frame->table->ring * 0x1p-24f;
    for (size_t i = 0; i < CHUNK; i++) {
        const int32_t steps = ((int32_t)(position[i] * 0x1p23f) + start) & 0xffffff;
        index[i] = FIRST_INDEX + (uint32_t)(int32_t)((float)steps * entries_a_step);
    }
}

void fit_choose(const struct frame *frame, const struct chunk *chunk, const double mu[CHUNK],
                uint32_t index[CHUNK])
{
    const double cycle = frame->settings->cycle, offset = frame->settings->offset;
    if (cycle == 0 && !frame->film_fit) {
        choose_by_curve(frame, chunk, mu, index);
        return;
    }
    double fitted[CHUNK];
    const bool by_film = cycle == 0;
    if (by_film)
        film_fit_apply(frame->film_fit, mu, chunk->count, fitted);

    /* A whole number of iterations that falls on the edge of a step belongs to the step after. */
    const double nudge = 0x1p-29;
    for (size_t i = 0; i < chunk->count; i++) {
        const double shift = chunk->is_shifted ? chunk->shift[i] : 0;
        const double own = by_film ? fitted[i] * frame->settings->density : mu[i] / cycle;
        const double passes = mu[i] < INFINITY ? own + offset + shift : 0;
        const double rings = (double)(int64_t)(passes / 2);
        index[i] = ring_index(frame->table->ring, passes - 2 * rings + nudge);
    }
}
