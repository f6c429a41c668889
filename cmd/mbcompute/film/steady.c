#include "cmd/mbcompute/film/steady.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/base/sort.h"
#include "common/cli/progress.h"
#include "common/view/between.h"
#include "common/view/line.h"
#include "common/view/strips.h"

enum {
    SURVEYED_WIDTH = 1024, /* for a film of any size, so that a small trial has the same colours */
    FEWEST_SURVEYS = 4,
    SPARE_BITS = 8, /* the innermost strips have finer samples than the last frame */
};

static bool is_near(const struct view *view, struct screen_point point)
{
    return hypot(point.right, point.down) <= MAX(view->width, view->height);
}

/* Makes a deep scene about the film's target, if that is near, so as to share its reference orbit.
 * Returns where on the screen the scene's centre lies. */
static struct screen_point scene_about_target(const struct steady *steady, struct scene *scene,
                                              const struct view *view)
{
    const struct view *target = &steady->target;
    const struct screen_point point = view_locate(view, target);
    if (is_near(view, point) && (view->exp_map == 0 || (point.right == 0 && point.down == 0))) {
        struct view centred = *view;
        centred.x = target->x;
        centred.y = target->y;
        scene_with_precision(scene, &centred, scene_least_pitch(target) - SPARE_BITS);
        if (scene->orbits)
            return point;
    }
    scene_from_view(scene, view);
    return (struct screen_point){0};
}

static void shift_grid(struct grid *grid, const struct view *view, struct screen_point origin)
{
    grid->first_u -= origin.right * grid->width / view->width;
    grid->first_v -= origin.down * grid->height / view->height;
}

void steady_scene(const struct steady *steady, struct scene *scene, const struct view *view)
{
    const struct screen_point origin = scene_about_target(steady, scene, view);
    shift_grid(&scene->grid, view, origin);
}

uint64_t steady_limit(const struct steady *steady, const struct view *view)
{
    return view->limit && steady->keeps_given_limits ? view->limit : steady->limit;
}

static void add_survey(struct steady *steady, struct survey *survey, uint64_t limit)
{
    struct field field = {.limit = limit};
    survey_quantiles(survey, &field);
    if (field.surveyed)
        memcpy(steady->surveys.mu[steady->surveys.count++], field.survey, sizeof field.survey);
}

/* The first pass finds the limit, and the second the values of mu below it. */
static void survey_views(struct steady *steady, const struct view *views, size_t count,
                         bool automatic)
{
    static struct survey survey;
    steady->surveys.count = 0;
    const size_t first = automatic ? 0 : count;
    for (size_t step = first; step < 2 * count; step++) {
        const struct view *view = &views[step < count ? step : step - count];
        struct scene scene;
        const struct screen_point origin = scene_about_target(steady, &scene, view);
        survey_start(&survey, steady->pool, &scene);
        shift_grid(&survey.scene.grid, view, origin);
        if (step >= count) {
            add_survey(steady, &survey, steady_limit(steady, view));
        } else {
            const uint64_t needed = survey_limit(&survey, steady->most_limit);
            steady->limit = MAX(steady->limit, needed);
        }
        scene_free(&scene);
        if (progress_choice() == PROGRESS_ON_TERMINAL)
            progress_report("survey of the film", 0, step + 1 - first, 2 * count - first);
    }
}

/* There is a survey for each octave. If there must be fewer, they crowd at the narrow end, where
 * the counts soar. */
static void survey_zoom(struct steady *steady, const struct strips *zoom, bool automatic)
{
    struct view ends[] = {*zoom->wide, *zoom->narrow}, views[MAX_SURVEYS];
    const double shape = (double)zoom->wide->height / zoom->wide->width;
    for (size_t i = 0; i < LENGTH(ends); i++) {
        ends[i].width = SURVEYED_WIDTH;
        ends[i].height = (uint32_t)CLAMP(round(SURVEYED_WIDTH * shape), 1, MAX_SIDE);
        ends[i].samples = 1;
        ends[i].limit = 0;
    }
    const size_t count = (size_t)CLAMP(zoom->octaves + 2, FEWEST_SURVEYS, MAX_SURVEYS);
    const double even = fmin((double)count / zoom->octaves, 1);
    for (size_t i = 0; i < count; i++) {
        const double left = 1 - (double)i / (double)(count - 1);
        views[i] = view_between(&ends[0], &ends[1], 1 - left * (even + (1 - even) * left), 1);
    }
    view_replace(&steady->target, zoom->narrow);
    survey_views(steady, views, count, automatic);
    for (size_t i = 0; i < count; i++)
        view_free(&views[i]);
}

static bool is_one_zoom(const struct selection *selection, const struct film *film,
                        struct strips *zoom)
{
    struct fault unused;
    if (!film_can_join(&film->first, &film->last, &unused) || !strips_plan(zoom, film, &unused))
        return false;
    for (size_t i = 0; i < selection->count; i++) {
        const struct view *view = &selection->view[i];
        if (view_octaves(zoom->wide, view) < 0 || view_octaves(view, zoom->narrow) < 0 ||
            !is_near(view, view_locate(view, zoom->narrow)) ||
            !views_only_zoom(view, zoom->narrow, &unused))
            return false;
    }
    return true;
}

/* A plain zoom is surveyed as its strips would be, and so gets their limit and colours. */
void steady_for_frames(struct steady *steady, const struct selection *selection)
{
    const struct film film = {.first = selection->view[0], .last = selection->last};
    struct strips zoom;
    steady->length = selection->seen;
    steady->limit = selection->largest_limit;
    steady->keeps_given_limits = !selection->zooms;
    if (is_one_zoom(selection, &film, &zoom)) {
        survey_zoom(steady, &zoom, selection->automatic);
        return;
    }
    struct view views[MAX_SURVEYS];
    memcpy(views, selection->view, selection->count * sizeof *views);
    views[selection->count] = selection->last;
    view_replace(&steady->target, &selection->narrowest);
    survey_views(steady, views, selection->count + 1, selection->automatic);
}

/* Options of ours may have changed what a strip shows since mbseq named its film. */
static void follow_strip(struct view *view, const struct view *strip)
{
    view->limit = strip->limit;
    view->threshold = strip->threshold;
    view->formula = strip->formula;
    replace_text(&view->julia_re, strip->julia_re ? xstrdup(strip->julia_re) : NULL);
    replace_text(&view->julia_im, strip->julia_im ? xstrdup(strip->julia_im) : NULL);
}

bool steady_for_strip(struct steady *steady, const struct view *strip, struct fault *fault)
{
    struct film film;
    struct strips zoom;
    if (!film_parse(&film, strip->film, fault))
        return false;
    follow_strip(&film.first, strip);
    follow_strip(&film.last, strip);
    const bool valid = strips_plan(&zoom, &film, fault) || FAIL_WITHIN(fault, "--film");
    char *identity = film_text(&film);
    if (valid && (!steady->identity || strcmp(identity, steady->identity) != 0)) {
        steady->length = zoom.count;
        steady->limit = strip->limit;
        steady->keeps_given_limits = false;
        survey_zoom(steady, &zoom, !strip->limit);
        replace_text(&steady->identity, xstrdup(identity));
    }
    free(identity);
    film_free(&film);
    return valid;
}

/* The film's median is the median of its surveys' medians, and so for each rank. */
void steady_quantiles(const struct steady *steady, struct field *field)
{
    const struct surveys *surveys = &steady->surveys;
    field->surveyed = surveys->count > 0;
    for (size_t i = 0; field->surveyed && i < SURVEY_SIZE; i++) {
        double mu[MAX_SURVEYS];
        for (size_t k = 0; k < surveys->count; k++)
            mu[k] = surveys->mu[k][i];
        sort_numbers(mu, surveys->count);
        field->survey[i] = mu[(size_t)(survey_ranks[i] * (double)surveys->count)];
    }
}
