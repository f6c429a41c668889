#include "cmd/mbcompute/film/film.h"

#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/view/file.h"
#include "common/view/line.h"

#include <stdlib.h>
#include <string.h>

void film_start(struct filming *film, struct frames *frames)
{
    film->frames = frames;
    film->steady.pool = frames->scheduler.pool;
    film->steady.most_limit = frames->settings.most_limit;
}

static void compute_steadily(struct filming *film, struct view *view)
{
    struct frames *frames = film->frames;
    view->limit = steady_limit(&film->steady, view);
    if (frames->settings.print_views) {
        view_write(frames->scheduler.out, view, NULL);
        return;
    }
    struct scene scene;
    struct field surveyed = {0};
    steady_scene(&film->steady, &scene, view);
    steady_quantiles(&film->steady, &surveyed);
    frames->scheduler.film_length = film->steady.length;
    frame_write(frames, view, &scene, surveyed, &film->steady.surveys);
    scene_free(&scene);
}

bool film_add_strip(struct filming *film, struct view *strip, struct fault *fault)
{
    if (film->waiting.size)
        return FAIL(fault, "a strip cannot follow the frames of a --steady film");
    if (!steady_for_strip(&film->steady, strip, fault))
        return false;
    /* Strips in a pipe leave the progress bar to mbzoom, which knows when the film is done. */
    struct scheduler *scheduler = &film->frames->scheduler;
    if (progress_choice() == PROGRESS_ON_TERMINAL && output_is_pipe(scheduler->out)) {
        progress_end();
        progress_choose(PROGRESS_NEVER);
    }
    scheduler->frames = MIN(strip->strip, film->steady.length) - 1;
    compute_steadily(film, strip);
    return true;
}

void film_add_frame(struct filming *film, const struct view *view)
{
    char *line = view_line(view);
    const size_t size = strlen(line) + 1;
    spool_add(&film->waiting, &size, sizeof size);
    spool_add(&film->waiting, line, size);
    free(line);
    selection_add(&film->selection, view);
}

void film_finish(struct filming *film)
{
    if (!film->waiting.size)
        return;
    steady_for_frames(&film->steady, &film->selection);
    struct buffer line = {0};
    size_t size;
    for (uint64_t at = 0; at < film->waiting.size; at += sizeof size + size) {
        struct view view;
        struct fault fault;
        spool_read(&film->waiting, at, &size, sizeof size);
        spool_read(&film->waiting, at + sizeof size, buffer_reserve(&line, size), size);
        if (!view_parse(&view, line.data, NULL, &fault))
            die("%s", fault.text);
        compute_steadily(film, &view);
        view_free(&view);
    }
    buffer_free(&line);
    spool_free(&film->waiting);
    selection_free(&film->selection);
}
