/* The comment "surveys": the survey of each of some frames along a film, in order. Every field of
 * the film has the same, so that a colour stage can fit one palette to them all. */
#pragma once

#include "common/stream/field.h"

enum { MAX_SURVEYS = 128 };

struct surveys {
    double mu[MAX_SURVEYS][SURVEY_SIZE];
    size_t count;
};

/* Returns the text after the comment's key, to free. */
char *surveys_text(const struct surveys *surveys);

bool surveys_parse(struct surveys *surveys, const char *text, struct fault *fault);
