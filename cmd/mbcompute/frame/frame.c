#include "cmd/mbcompute/frame/frame.h"

#include "cmd/mbcompute/orbit/orbit_cache.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/cli/progress.h"
#include "common/stream/header.h"
#include "common/view/file.h"
#include "common/view/line.h"

#include <inttypes.h>
#include <unistd.h>

/* A view in which mu varies by less is a flat colour, or a bare gradient. */
#define LEAST_DETAIL 0.01

bool frames_prepare(struct frames *frames, struct fault *fault)
{
    frames->scheduler.kernel = kernel_find(frames->settings.kernel, fault);
    return frames->scheduler.kernel &&
           layout_parse(&frames->layout, frames->settings.channels, fault) &&
           (!frames->settings.orbit_cache || orbit_cache_open(frames->settings.orbit_cache, fault));
}

void frames_start(struct frames *frames, const char *path)
{
    const struct compute_settings *settings = &frames->settings;
    struct scheduler *scheduler = &frames->scheduler;
    scheduler->mode = (enum share_mode)settings->mode;
    scheduler->workers = settings->workers ? settings->workers : pool_cpus();
    scheduler->out = settings->print_views ? output_open(path, OUTPUT_TEXT) : pam_output_open(path);
    schedule_start(scheduler);
}

bool frame_is_possible(const struct frames *frames, const struct view *view, struct fault *fault)
{
    const uint32_t parts = frames->settings.part.count;
    if (parts > view->height)
        return FAIL(fault, "--part: %u rows cannot be cut into %u strips", view->height, parts);
    struct layout settled = frames->layout;
    layout_settle(&settled, view->limit);
    for (const struct channel *at = settled.channel; at < settled.channel + settled.count; at++)
        if (at->type == TYPE_U32 && view->limit > MAX_U32_ITERATIONS)
            return FAIL(fault, "%s:u32 cannot hold a limit above %u; use %s:f64", at->name,
                        MAX_U32_ITERATIONS, at->name);
    return frames->settings.print_views ||
           header_holds_row(view->width * view->samples, settled.depth, fault);
}

static char *comments_for(const struct view *view, struct part part, const struct surveys *film)
{
    struct buffer comments = {0};
    char *text = view_line(view);
    buffer_format(&comments, "view %s\n", text);
    if (part.count)
        buffer_format(&comments, "part %u/%u\n", part.number, part.count);
    if (film && film->count) {
        replace_text(&text, surveys_text(film));
        buffer_format(&comments, "surveys %s\n", text);
    }
    free(text);
    return buffer_take(&comments);
}

void frame_write(struct frames *frames, const struct view *view, struct scene *scene,
                 struct field survey, const struct surveys *film)
{
    /* An automatic limit may have given mu a larger type since the view was checked. */
    struct fault fault;
    if (!frame_is_possible(frames, view, &fault))
        die("%s", fault.text);
    scene_ask(scene, &frames->layout, view->limit);
    struct field field = survey;
    field.layout = scene->layout;
    field.limit = view->limit;
    field.samples = view->samples;
    field.bailout = view_bailout(view);
    field.power = formula_mean_power(&view->formula);

    const struct part part = frames->settings.part;
    const uint32_t top = part_top(part, view->height), bottom = part_bottom(part, view->height);
    struct header header = {.width = scene->grid.width,
                            .height = (bottom - top) * view->samples,
                            .comments = comments_for(view, part, film)};
    field_describe(&field, &header);
    schedule_frame(&frames->scheduler, scene, &header, top * view->samples);
    header_free(&header);
}

/* For the eyes of someone who has typed a view, and would get one flat colour. */
static void warn_if_blank(const struct compute_settings *settings, const struct survey *survey,
                          const struct view *view, bool automatic)
{
    if (settings->views || settings->part.count || progress_choice() == PROGRESS_NEVER ||
        !isatty(STDERR_FILENO))
        return;
    if (!survey->escaped && !automatic)
        warning("nothing here escapes in %" PRIu64 " iterations; try -i auto", view->limit);
    else if (!survey->escaped)
        warning("this view seems to be all inside the set; mbfind finds places with detail");
    else if (survey->escaped == SURVEY_POINTS &&
             survey->point[SURVEY_POINTS - 1].mu - survey->point[0].mu < LEAST_DETAIL)
        warning("this view is outside the set and has no detail; mbfind finds places with some");
}

void frame_compute(struct frames *frames, struct view *view)
{
    struct survey survey;
    struct scene scene;
    frames->scheduler.film_length = 0;
    scene_from_view(&scene, view);
    survey_start(&survey, frames->scheduler.pool, &scene);

    const bool automatic = !view->limit;
    if (automatic)
        view->limit = following_limit(survey_limit(&survey, frames->settings.most_limit), view,
                                      &frames->previous);
    view_free(&frames->previous);
    if (automatic)
        frames->previous = view_copy(view);

    if (frames->settings.print_views) {
        view_write(frames->scheduler.out, view, NULL);
    } else {
        struct field surveyed = {.limit = view->limit};
        survey_quantiles(&survey, &surveyed);
        frame_write(frames, view, &scene, surveyed, NULL);
        warn_if_blank(&frames->settings, &survey, view, automatic);
    }
    scene_free(&scene);
}
