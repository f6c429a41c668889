/* One fit of the palette for a whole film, so that a point keeps its colour. Each value of mu
 * moves along the palette as fast as it would, on average, in the frames that show much of it. */
#pragma once

#include "common/stream/surveys.h"

struct film_fit;

struct film_fit *film_fit_new(const struct surveys *surveys);

/* Sets the passes along the palette for each mu. Those of the set get any finite number. */
void film_fit_apply(const struct film_fit *fit, const double *mu, size_t count, double *passes);

/* The mu that all but a hundredth of the samples of any frame stay below. */
double film_fit_top(const struct film_fit *fit);

void film_fit_free(struct film_fit *fit);
