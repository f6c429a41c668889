/* A first look at a view, on a small grid: it chooses the limit and sums up the values of mu. */
#pragma once

#include "cmd/mbcompute/scene.h"
#include "common/pool.h"

/* The limit at which hardly any sample outside the set is taken to be inside. */
uint32_t survey_limit(struct pool *pool, const struct scene *scene);

/* Sets the survey of a field, for the scene at its limit. */
void survey_quantiles(struct pool *pool, const struct scene *scene, struct field *field);
