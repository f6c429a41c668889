#include "cmd/mbcolor/fit/survey_fit.h"

#include <math.h>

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

double fit_position(const struct fit *fit, double height)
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
    return (struct fit_point){.position = fit_position(fit, height),
                              .above = share_above(fit, height)};
}
