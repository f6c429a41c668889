/* What all the frames or strips of a film share, so that nothing flickers: one limit,
 * one set of surveys for the colours, and one reference orbit. */
#pragma once

#include "cmd/mbcompute/survey.h"
#include "common/stream/surveys.h"
#include "common/view/film.h"

/* Views spread evenly over a list of any length, and its last and its narrowest.
 * A zeroed one is empty. */
struct selection {
    struct view view[MAX_SURVEYS], last, narrowest;
    size_t count;
    uint64_t seen;
    unsigned halvings; /* of the share that is kept */
    uint32_t largest_limit;
    bool automatic, zooms; /* some view has no limit; the span changes */
};

void selection_add(struct selection *selection, const struct view *view);
void selection_free(struct selection *selection);

struct steady {
    struct pool *pool;
    uint32_t most_limit;

    /* The rest is set by the functions below. */
    uint64_t length; /* in frames or strips */
    uint32_t limit;
    bool keeps_given_limits; /* as they may be what the film is about */
    struct surveys surveys;
    struct view target; /* the reference orbit is that of its centre */
    char *identity;     /* of a film of strips */
};

void steady_for_frames(struct steady *steady, const struct selection *selection);

/* Does nothing if the last call was for the same film. The result does not depend on the strip. */
bool steady_for_strip(struct steady *steady, const struct view *strip, struct fault *fault);

uint32_t steady_limit(const struct steady *steady, const struct view *view);

/* scene_from_view(), but with the film's reference orbit if the view is near enough to it. */
void steady_scene(const struct steady *steady, struct scene *scene, const struct view *view);

/* Sets the field's survey to one of the whole film. */
void steady_quantiles(const struct steady *steady, struct field *field);
