#include "cmd/mbrender/film.h"

#include "common/base/alloc.h"
#include "common/cli/progress.h"
#include "common/pipeline/color_needs.h"
#include "common/stream/image_types.h"
#include "common/text/number.h"
#include "common/view/strips.h"

#include <math.h>
#include <string.h>

#define AT(member) .offset = offsetof(struct film_settings, member)
#define USUAL_FPS 30.0

/* Strips smooth the edges too, so they are worth some more samples than the frames have. */
#define MOST_STRIP_COST 4.0

const struct option film_job_options[] = {
    {"--to", "LINE", "make a film, to the view that differs by these", option_view_line, AT(to)},
    {"--through", "FILE", "make a film through the views of this file", option_text, AT(through)},
    {"--seconds", "S", "its length (one for each octave of the zoom)", option_real, AT(seconds),
     .min = 1e-3, .max = 1e6},
    {"--ease", NULL, "start and stop gently", option_flag, AT(ease)},
    {"--exact", NULL, "compute every frame, and no strips", option_flag, AT(exact)},
    {0},
};

bool is_film(const struct film_settings *settings)
{
    return settings->to || settings->through;
}

static bool check_output(const struct image_type *type, const char *path, struct fault *fault)
{
    if (!type || type->many_frames || strchr(path, '%'))
        return type != NULL;
    return FAIL(fault, "a %s file holds one frame; %s", type->name,
                strcmp(path, "-") != 0
                    ? "name the film .mp4, .webm or .gif, or number its frames with %04d"
                    : "give the film -f mp4, webm, gif or ppm");
}

/* The rate sets the number of frames even where the format has no place for it. */
static void pass_rate(struct words *encode, const struct image_type *type, bool given, double fps)
{
    if (!given && type->usual_fps > 0 && type->usual_fps != fps)
        words_add_option(encode, "--fps", number_shortest(fps).text);
    if (type->usual_fps > 0)
        return;
    struct words rest = {0};
    for (size_t i = 0; i < encode->count; i++)
        if (!strcmp(encode->word[i], "--fps"))
            i++;
        else
            words_add(&rest, encode->word[i]);
    words_free(encode);
    *encode = rest;
}

/* Leaves mbcompute its own options, and gives the view's to `view_words`. */
static void take_view_words(struct words *compute, struct words *view_words)
{
    struct view_request view = {0};
    struct compute_settings settings = {0};
    struct words rest = {0};
    struct fault unused;
    const struct option_group groups[] = {
        {.options = view_options, .target = &view, .record = view_words},
        {.options = compute_options, .target = &settings, .record = &rest},
        {0}};
    words_add(&rest, compute->word[0]);
    words_add_option(&rest, "--views", "-");
    options_parse(groups, compute->word + 1, NULL, &unused);
    view_request_free(&view);
    words_free(compute);
    *compute = rest;
}

static bool suits_strips(const struct film *film, const struct render_request *render,
                         struct fault *why_not)
{
    struct strips strips;
    if (!strips_plan(&strips, film, why_not))
        return false;
    if (!strips_can_be_lit(&strips) &&
        (color_lights_normals(&render->color) || color_lights_slopes(&render->color)))
        return FAIL(why_not, "it turns too fast for strips to be lit");
    const double pixels = (double)film->frames * film->first.width * film->first.height;
    return strips_pixels(&strips) <= MOST_STRIP_COST * pixels ||
           FAIL(why_not, "it has too few frames for strips to pay");
}

/* Adds mbseq's options to the view's, and tells whether strips will do. */
static bool describe_film(const struct film_settings *settings, const struct render_request *render,
                          double fps, struct words *words, struct fault *by_frames,
                          struct fault *fault)
{
    struct film_request request = {.to = settings->to, .pace = fps};
    if (settings->seconds > 0)
        request.frames = (uint32_t)CLAMP(round(settings->seconds * fps), 2, MAX_FRAMES);
    if (settings->through) {
        fault_set(by_frames, "it passes --through views");
        words_add_option(words, "--through", settings->through);
    } else {
        struct film film;
        if (!film_resolve(&film, &request, words, fault))
            return false;
        request.frames = film.frames;
        if (suits_strips(&film, render, by_frames))
            *by_frames = (struct fault){0};
        film_free(&film);
    }
    if (settings->to)
        words_add_option(words, "--to", settings->to);
    if (request.frames)
        words_add_number(words, "-n", request.frames);
    else
        words_add_option(words, "--pace", number_shortest(fps).text);
    if (settings->ease)
        words_add(words, "--ease");
    return true;
}

static struct words *insert_stage(struct pipeline *pipeline, int at, const char *program)
{
    for (int i = MAX_STAGES - 1; i > at; i--) {
        pipeline->stage[i] = pipeline->stage[i - 1];
        pipeline->custom[i] = pipeline->custom[i - 1];
    }
    pipeline->stage[at] = (struct words){0};
    pipeline->custom[at] = false;
    words_add(&pipeline->stage[at], program);
    return &pipeline->stage[at];
}

/* In strips, bare --light reads the channels that --relief does. */
static void ask_for_normals(struct pipeline *pipeline, const struct render_request *render)
{
    struct render_request lit = *render;
    lit.color.relief = 1;
    char *channels = render_request_channels(&lit, pipeline->custom[STAGE_COLOR]);
    if (channels)
        words_add_option(&pipeline->stage[STAGE_COMPUTE], "--channels", channels);
    free(channels);
}

/* The user's colour stage may drop the comments that name the film. */
static void insert_mbzoom(struct pipeline *pipeline, const struct render_request *render,
                          const struct words *film_words)
{
    struct words *zoom = insert_stage(pipeline, STAGE_ENCODE, "mbzoom");
    if (pipeline->custom[STAGE_COLOR])
        words_add_all(zoom, film_words);
    if (render->compute.workers)
        words_add_number(zoom, "-j", render->compute.workers);
    progress_pass_on(zoom);
}

bool film_plan(const struct film_settings *settings, const struct render_request *render,
               const char *path, struct pipeline *pipeline, struct fault *by_frames,
               struct fault *fault)
{
    const bool draws = !render->compute.print_views;
    if (render->compute.views || render->compute.part.count)
        return FAIL(fault, "%s does not go with %s", settings->to ? "--to" : "--through",
                    render->compute.views ? "--views" : "--part");
    const struct image_type *type =
        draws ? image_type_choose(render->encode.format, path, fault) : NULL;
    if (draws && !check_output(type, path, fault))
        return false;

    const double fps = render->encode.fps > 0 ? render->encode.fps : USUAL_FPS;
    struct words words = {0}, *compute = &pipeline->stage[STAGE_COMPUTE];
    take_view_words(compute, &words);
    if (!describe_film(settings, render, fps, &words, by_frames, fault)) {
        words_free(&words);
        return false;
    }
    const bool strips = draws && !settings->exact && !*by_frames->text;
    if (!strips && !render->compute.steady)
        words_add(compute, "--steady");
    if (!strips || progress_choice() == PROGRESS_NEVER)
        progress_pass_on(compute);

    if (draws)
        pass_rate(&pipeline->stage[STAGE_ENCODE], type, render->encode.fps > 0, fps);
    if (strips && color_lights_slopes(&render->color))
        ask_for_normals(pipeline, render);
    if (strips)
        insert_mbzoom(pipeline, render, &words);
    struct words *seq = insert_stage(pipeline, 0, "mbseq");
    if (strips)
        words_add(seq, "--strips");
    words_add_all(seq, &words);
    words_free(&words);
    return true;
}
