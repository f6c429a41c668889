/* A tour: a film that passes through the views of a file. */
#pragma once

#include "common/view/film.h"

struct tour {
    struct view *stops;
    size_t count;
};

/* `overrides` follow each line. `to`, unless NULL, gives what differs in one stop more. Between
 * stops that cannot see each other, one is added that shows both. */
bool tour_read(struct tour *tour, const char *path, const struct words *overrides, const char *to,
               struct fault *fault);

/* The sum of film_length() over its legs. */
double tour_length(const struct tour *tour);

void tour_free(struct tour *tour);
