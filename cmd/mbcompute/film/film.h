/* Computing the frames or strips of a film, with what they share. */
#pragma once

#include "cmd/mbcompute/film/steady.h"
#include "cmd/mbcompute/frame/frame.h"
#include "common/system/spool.h"

struct filming {
    struct frames *frames;
    struct steady steady;
    struct selection selection;
    struct spool waiting; /* the view lines of frames, until all have been seen */
};

/* For a zeroed filming, once frames_start() has run. */
void film_start(struct filming *film, struct frames *frames);

/* A strip names its whole film, so it is computed at once. */
bool film_add_strip(struct filming *film, struct view *strip, struct fault *fault);

/* A frame waits for film_finish(), as the film's limit and colours depend on all its frames. */
void film_add_frame(struct filming *film, const struct view *view);
void film_finish(struct filming *film);
