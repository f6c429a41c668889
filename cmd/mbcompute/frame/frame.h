/* Turning one view into one frame of the output. */
#pragma once

#include "cmd/mbcompute/frame/schedule.h"
#include "cmd/mbcompute/frame/survey.h"
#include "common/stream/surveys.h"

/* What all the frames of a run share. */
struct frames {
    struct compute_settings settings;
    struct layout layout;
    struct scheduler scheduler;
    struct view previous; /* the last frame, if its limit was automatic */
};

/* Reads the kernel and the channels from the settings, which must be set. */
bool frames_prepare(struct frames *frames, struct fault *fault);

/* Opens the output and starts the threads. */
void frames_start(struct frames *frames, const char *path);

/* False if the view cannot be cut into the parts asked for, or has rows too long to write. */
bool frame_is_possible(const struct frames *frames, const struct view *view, struct fault *fault);

/* Surveys a view, chooses its limit if it has none, and writes its field or its view line. */
void frame_compute(struct frames *frames, struct view *view);

/* Writes the field of a view that has its limit. `survey` holds only the values of mu to fit
 * colours to. `film` is the surveys of the view's film, or NULL. */
void frame_write(struct frames *frames, const struct view *view, struct scene *scene,
                 struct field survey, const struct surveys *film);
