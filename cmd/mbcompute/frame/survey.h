/* A survey is a first look at a view, on a small grid. It chooses the limit, and it sums up the
 * values of mu, to which mbcolor fits its palette. */
#pragma once

#include "cmd/mbcompute/scene/scene.h"
#include "common/system/pool.h"

enum { SURVEY_COLUMNS = 64, SURVEY_ROWS = 48, SURVEY_POINTS = SURVEY_COLUMNS * SURVEY_ROWS };

struct survey_point {
    double mu, iter;
};

struct survey {
    struct pool *pool;
    struct scene scene;
    uint64_t iterated;                        /* the limit that they were iterated to, or 0 */
    struct survey_point point[SURVEY_POINTS]; /* the escaped ones first, in order of mu */
    size_t escaped;
};

/* The scene must last as long as the survey is used. */
void survey_start(struct survey *survey, struct pool *pool, const struct scene *scene);

/* The limit at which hardly any sample outside the set is taken to be inside, or `most`. */
uint64_t survey_limit(struct survey *survey, uint64_t most);

/* Sets the survey of a field, at the field's limit. */
void survey_quantiles(struct survey *survey, struct field *field);

/* The limit for a view that needs `needed`. If the view follows on from the previous frame, whose
 * limit was automatic too, the limit changes only as much as it must, so that nothing flickers. */
uint64_t following_limit(uint64_t needed, const struct view *view, const struct view *previous);
