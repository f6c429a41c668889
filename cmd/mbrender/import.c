#include "cmd/mbrender/import.h"

#include "cmd/mbrender/run.h"
#include "common/base/alloc.h"
#include "common/stream/image_types.h"
#include "common/system/temporary.h"
#include "common/text/source.h"
#include "common/view/line.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

/* A look, or a stage of the user's, takes the place of all the stored colours. */
static bool takes_stored_colors(const struct job *job)
{
    return !job->render.color.look && !job->color_with;
}

static bool takes_palette(const struct job *job)
{
    const struct color_settings *color = &job->render.color;
    return takes_stored_colors(job) && !color->palette &&
           !(color->method && is_among(color->method, "gray hue mask"));
}

/* The stored limit suits only the stored place. */
static bool leaves_stored_place(const struct job *job)
{
    const struct view_request *view = &job->render.view;
    return view_request_is_placed(view) || formula_length(&view->given.formula) || view->power ||
           is_film(&job->film);
}

/* mbimport is given the size, as it keeps the shape where only one side is. */
static void plan_import(const struct job *job, const char *path, struct words *command)
{
    const struct view *given = &job->render.view.given;
    words_add(command, "mbimport");
    if (job->entry)
        words_add_option(command, "--entry", job->entry);
    if (job->as_drawn)
        words_add(command, "--as-drawn");
    if (takes_palette(job))
        words_add(command, "--colors");
    if (given->width)
        words_add_number(command, "-w", given->width);
    if (given->height)
        words_add_number(command, "-h", given->height);
    if (path[0] == '-' && path[1])
        words_add(command, "--");
    words_add(command, path);
}

static bool run_import(const struct words *command, int output, struct fault *fault)
{
    struct job import = {.views = -1};
    words_add_all(&import.pipeline.stage[0], command);
    const struct pipeline_ends ends = {.input = -1, .output = output, .first_hushed = MAX_STAGES};
    const bool done = job_run(&import, ends, fault) == PIPELINE_DONE;
    pipeline_free(&import.pipeline);
    return done;
}

/* Returns the first line, to free, and rewinds the file; or NULL. */
static char *first_line(int file, bool *has_more, struct fault *fault)
{
    lseek(file, 0, SEEK_SET);
    struct text text;
    if (!text_open_descriptor(&text, file, "what mbimport printed", fault))
        return NULL;
    fault_set(fault, "mbimport printed no view");
    const char *first = text_line(&text, fault);
    char *line = first ? xstrdup(first) : NULL;
    *has_more = line && text_line(&text, fault);
    text_close(&text);
    lseek(file, 0, SEEK_SET);
    return line;
}

/* Each stored word is read by its own stage's options alone, so a picture from anywhere cannot
 * name a command to run or a file to write. */
static bool read_again(struct job *job, const char *view, const char *color, struct fault *fault)
{
    struct render_request *render = &job->render;
    for (int i = 0; i < STAGES; i++)
        words_add_all(&job->own, &render->given[i]);

    struct option_group groups[RENDER_GROUPS + 1] = {0};
    render_request_free(render);
    render_request_start(render, groups);
    const char *const lines[] = {view, color};
    for (size_t i = 0; i < LENGTH(lines); i++) {
        struct option_group only[2] = {0};
        for (const struct option_group *group = groups; group->options; group++)
            if (group->options == (i ? color_options : view_options))
                only[0] = *group;
        if (!words_split(&job->stored[i], lines[i], fault) ||
            !options_parse_line(only, &job->stored[i], fault))
            return FAIL_WITHIN(fault, "the stored %s", i ? "colours" : "view");
    }
    if (color_listing(&render->color))
        return FAIL(fault, "the stored colours ask for a list");
    return options_parse(groups, job->own.word, NULL, fault);
}

bool job_import(struct job *job, const char *path, struct fault *fault)
{
    if (job->render.compute.views)
        return FAIL(fault, "%.200s and --views both give the views; leave one out", path);
    if (!job->output && names_image_type(path) && access(path, F_OK) && errno == ENOENT)
        return FAIL(fault, "there is no picture %.200s to draw again; to write one, use -o %.200s",
                    path, path);
    plan_import(job, path, &job->import);
    job->views = temporary_open_small();
    if (job->views < 0)
        return FAIL(fault, "cannot keep the views of %.200s: %s", path, strerror(errno));
    bool several = false;
    char *line = NULL;
    if (!run_import(&job->import, job->views, fault) ||
        !(line = first_line(job->views, &several, fault)))
        return false;

    const char *color = strstr(line, COLOR_MARK);
    color = color && takes_stored_colors(job) ? strchr(color, '-') : "";
    if (leaves_stored_place(job) && !job->render.view.given.limit)
        words_add_option(&job->own, "-i", "auto");
    if (several) {
        words_add_option(&job->own, "--views", "-");
    } else {
        close(job->views);
        job->views = -1;
    }
    const bool valid = read_again(job, several ? "" : line, color, fault);
    free(line);
    return valid || FAIL_WITHIN(fault, "%.200s", path);
}
