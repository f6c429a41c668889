#include "cmd/mbrender/job.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/stream/image_types.h"
#include "common/view/resolve.h"

#include <string.h>
#include <unistd.h>

#define AT(member) .offset = offsetof(struct job, member)
#define DEFAULT_STEM "mandelbrot"
#define PLACEHOLDER "{view}"

static const struct option job_options[] = {
    {"-o, --out, --output, --file", "FILE",
     "may hold " PLACEHOLDER " or %04d (" DEFAULT_STEM ".png)", option_text, AT(output)},
    {"--batch", "FILE", "a picture for each line of options", option_text, AT(batch)},
    {"--entry", "NAME", "only that entry of FILE", option_text, AT(entry)},
    {"--as-drawn", NULL, "FILE as its program draws it", option_flag, AT(as_drawn)},
    {"--color-with", "COMMAND", "a shell command in place of mbcolor", option_text, AT(color_with)},
    {"-n, --dry-run", NULL, "print the pipeline and do not run it", option_flag, AT(dry_run)},
    {"-v, --verbose", NULL, "print the time taken", option_flag, AT(verbose)},
    {0},
};

void job_start(struct job *job, struct option_group *groups)
{
    *job = (struct job){.views = -1};
    groups[0] = (struct option_group){.options = job_options, .target = job};
    groups[1] = (struct option_group){.options = film_job_options, .target = &job->film};
    render_request_start(&job->render, groups + 2);
    groups[JOB_GROUPS] = (struct option_group){0};
}

static bool says_list(const char *value)
{
    return value && !strcasecmp(value, "list");
}

/* Options that print text need only the stage that they belong to. */
static bool plan_listing(struct job *job)
{
    const struct render_request *render = &job->render;
    const bool colors = color_listing(&render->color);
    if (!colors && !says_list(render->compute.kernel) && !render->compute.print_views &&
        !render->view.lists_formulas)
        return false;
    words_add(job->pipeline.stage, colors ? "mbcolor" : "mbcompute");
    words_add_all(job->pipeline.stage, &render->given[colors ? STAGE_COLOR : STAGE_COMPUTE]);
    job->path = xstrdup("-");
    return true;
}

static void fill_placeholders(struct job *job, const struct view *view)
{
    char *name = render_request_name(&job->render, view);
    struct buffer path = {0};
    const char *rest = job->path;
    for (const char *at; (at = strstr(rest, PLACEHOLDER)); rest = at + strlen(PLACEHOLDER))
        buffer_format(&path, "%.*s%s", (int)(at - rest), rest, name);
    buffer_add_text(&path, rest);
    replace_text(&job->path, buffer_take(&path));
    free(name);
}

static bool plan_output(struct job *job, struct fault *fault)
{
    const char *format = job->render.encode.format;
    const struct image_type *type = image_type_choose(
        !format && !job->output && is_film(&job->film) ? "mp4" : format, job->output, fault);
    if (!type)
        return false;
    job->path = job->output               ? xstrdup(job->output)
                : job->render.encode.show ? xstrdup("-")
                                          : xformat(DEFAULT_STEM ".%s", type->other_name);
    if (job->render.compute.views)
        return !strstr(job->path, PLACEHOLDER) ||
               FAIL(fault, PLACEHOLDER " names one view; with --views use %%04d, or use --batch");

    struct view view;
    if (!view_resolve(&view, &job->render.view, fault))
        return false;
    fill_placeholders(job, &view);
    const bool fits = image_type_holds(type, view.width, view.height, fault);
    view_free(&view);
    return fits;
}

static bool plan_film(struct job *job, struct fault *fault)
{
    struct fault by_frames = {0};
    if (!film_plan(&job->film, &job->render, job->path, &job->pipeline, &by_frames, fault))
        return false;
    if (job->verbose && *by_frames.text)
        complain("%s is drawn frame by frame: %s", job->path, by_frames.text);
    return true;
}

bool job_plan(struct job *job, struct fault *fault)
{
    const struct film_settings *film = &job->film;
    if (!is_film(film) && (film->seconds > 0 || film->ease || film->exact))
        return FAIL(fault, "--seconds, --ease and --exact are for a film; give --to or --through");
    if (plan_listing(job))
        return !is_film(film) || !job->render.compute.print_views || plan_film(job, fault);
    const struct words *colors = &job->render.given[STAGE_COLOR];
    if (job->color_with && colors->count && !strchr(job->color_with, '$'))
        return FAIL(fault, "%s would be lost: the --color-with command does not use \"$@\"",
                    colors->word[0]);
    if (!plan_output(job, fault))
        return false;

    struct words *stage = job->pipeline.stage;
    render_request_plan(&job->render, job->color_with, &job->pipeline);
    words_add_option(&stage[STAGE_ENCODE], "-o", job->path);
    if (is_film(film))
        return plan_film(job, fault);
    progress_pass_on(&stage[STAGE_COMPUTE]);
    return true;
}

void job_free(struct job *job)
{
    render_request_free(&job->render);
    pipeline_free(&job->pipeline);
    free(job->path);
    struct words *const words[] = {&job->import, &job->stored[0], &job->stored[1], &job->own};
    for (size_t i = 0; i < LENGTH(words); i++)
        words_free(words[i]);
    if (job->views >= 0)
        close(job->views);
}
