/* The frames of a film that are surveyed. They are chosen as the frames come, before it is known
 * how many there are. */
#pragma once

#include "common/stream/surveys.h"
#include "common/view/view.h"

/* Views spread evenly over the film, and its last and its narrowest. A zeroed selection is empty.
 */
struct selection {
    struct view view[MAX_SURVEYS], last, narrowest;
    size_t count;
    uint64_t seen;
    unsigned halvings; /* one frame in 2^halvings is kept */
    uint64_t largest_limit;
    bool automatic, zooms; /* some view has no limit; the span changes */
};

void selection_add(struct selection *selection, const struct view *view);
void selection_free(struct selection *selection);
