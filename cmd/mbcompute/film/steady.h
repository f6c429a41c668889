/* What all the frames or strips of a film share, so that nothing flickers: one limit,
 * one set of surveys for the colours, and one reference orbit. */
#pragma once

#include "cmd/mbcompute/film/selection.h"
#include "cmd/mbcompute/frame/survey.h"
#include "common/view/film.h"

struct steady {
    struct pool *pool;
    uint64_t most_limit;

    /* The rest is set by the functions below. */
    uint64_t length; /* in frames or strips */
    uint64_t limit;
    bool keeps_given_limits; /* in a film that does not zoom, they may be its whole point */
    struct surveys surveys;
    struct view target; /* the narrowest view, whose centre has the film's reference orbit */
    char *identity;     /* of a film of strips */
};

void steady_for_frames(struct steady *steady, const struct selection *selection);

/* Does nothing if the last call was for the same film. The result does not depend on the strip. */
bool steady_for_strip(struct steady *steady, const struct view *strip, struct fault *fault);

uint64_t steady_limit(const struct steady *steady, const struct view *view);

/* scene_from_view(), but with the film's reference orbit if the view is near enough to it. */
void steady_scene(const struct steady *steady, struct scene *scene, const struct view *view);

/* Sets the field's survey to one of the whole film. */
void steady_quantiles(const struct steady *steady, struct field *field);
