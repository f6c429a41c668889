/* The fit of the palette to one survey, as a function of mu. */
#pragma once

#include "common/stream/field.h"

/* A fit passes through a knot for each number of a survey, and is logarithmic between them. */
struct fit {
    double base;
    double height[SURVEY_SIZE]; /* the logarithm of mu above the base */
    double position[SURVEY_SIZE];
};

struct fit_point {
    double position; /* in passes along the palette */
    double above;    /* the share of the samples that have a larger mu */
};

struct fit fit_to_survey(const double survey[SURVEY_SIZE]);
struct fit_point fit_at(const struct fit *fit, double mu);

/* The position alone, for a mu given as the logarithm of its height above the base. */
double fit_position(const struct fit *fit, double height);
