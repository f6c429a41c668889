#include "cmd/mbserve/render/query.h"

#include "cmd/mbserve/render/parameters.h"
#include "common/base/alloc.h"
#include "common/color/color_list.h"
#include "common/color/palettes.h"
#include "common/math/precise.h"
#include "common/pipeline/color_methods.h"
#include "common/system/pool.h"
#include "common/text/other_words.h"
#include "common/text/source.h"
#include "common/view/resolve.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { USUAL_COUNT = 10, MOST_COUNT = 100 };

/* The parameters that are not the options of any stage. */
struct extras {
    int out, smooth, save;
    uint32_t count;
};

static const char *const out_formats[] = {"png", "jpeg", "jpeg", "gif"};

#define AT(member) .offset = offsetof(struct extras, member)

static const struct option picture_options[] = {
    {"--out", ".png|.jpg|.jpeg|.gif", "", option_choice, AT(out), .served = true},
    {"--smooth", "false|true", "", option_choice, AT(smooth), .served = true},
    {"--save", "false|true", "", option_choice, AT(save), .served = true},
    {0},
};

static const struct option find_options[] = {
    {"--count", "N", "", option_whole, AT(count), .min = 1, .max = MOST_COUNT, .served = true},
    {0},
};

static void add_served_names(struct buffer *names, const struct option *table)
{
    for (const struct option *option = table; option->names; option++)
        for (const char *name = option->names; option->served && (name = strstr(name, "--"));) {
            name += strlen("--");
            buffer_format(names, "%s%.*s", names->length ? " " : "", (int)strcspn(name, ","), name);
        }
}

/* Returns the parameters of that kind of query, parted by spaces, to free. They are the long names
 * of the options that are marked as served. */
static char *served_names(enum query_kind kind)
{
    const struct option *const picture[] = {color_options, encode_options, compute_options,
                                            picture_options};
    struct buffer names = {0};
    add_served_names(&names, view_options);
    if (kind == QUERY_FIND)
        add_served_names(&names, find_options);
    else
        for (size_t i = 0; i < LENGTH(picture); i++)
            add_served_names(&names, picture[i]);
    return buffer_take(&names);
}

static bool takes_palette(const char *name)
{
    const struct option_group groups[] = {{.options = color_options}, {0}};
    const struct option *option = options_find(groups, name);
    return option && color_role(option)->is_palette;
}

/* To mbcolor, any other palette would be the name of a file. */
static bool names_no_file(const char *name, const char *value, struct fault *fault)
{
    struct color_list list;
    if (is_color_list(value))
        return color_list_parse(&list, value, fault) || FAIL_WITHIN(fault, "%s", name);
    return named_palette_find(value) || FAIL(fault, "%s: no built-in palette '%.40s'%s", name,
                                             value, named_palette_hint(value).text);
}

/* A plus that was not escaped, as in 1e+5, arrives as a space. One beside a sign was a space. */
static void restore_pluses(char *value)
{
    for (char *at = value; *at; at++)
        if (*at == ' ' && (at == value || !strchr("+- x", at[-1])) &&
            (isdigit((unsigned char)at[1]) || (at[1] && strchr(".iIjJ", at[1]))))
            *at = '+';
}

static bool is_parameter(const struct option_group *groups, const char *name, const char *served,
                         struct fault *fault)
{
    if (is_among(name, served))
        return true;
    /* An option's letter, or another program's word, is answered with its parameter. */
    const struct other_word *other = other_word_next(name, NULL);
    const char *flag = other ? other->option : strlen(name) == 1 ? name : NULL;
    const struct option *option = flag ? options_find(groups, flag) : NULL;
    char *long_name = option ? parameter_name(option) : NULL;
    struct nearest nearest = {.typed = long_name ? long_name : name};
    nearest_offer_list(&nearest, served);
    const struct hint hint = nearest_hint(&nearest);
    free(long_name);
    return FAIL(fault, "unknown parameter '%.40s'%s", name, hint.text);
}

/* Parameters have no order, so the look is read first, for the others to override. */
static bool read_look(const struct option_group *groups, const struct words *parameters,
                      struct fault *fault)
{
    const char *look = NULL;
    for (size_t i = 0; i + 1 < parameters->count; i += 2)
        if (!strcasecmp(parameters->word[i], "look"))
            look = parameters->word[i + 1];
    if (look && !strcasecmp(look, "list"))
        return FAIL(fault, "look: the list is in /choices");
    return !look || options_set(groups, "look", look, fault);
}

static bool read_parameters(const struct option_group *groups, const char *served,
                            const struct words *parameters, size_t longest, struct fault *fault)
{
    if (is_among("look", served) && !read_look(groups, parameters, fault))
        return false;
    for (size_t i = 0; i + 1 < parameters->count; i += 2) {
        const char *name = parameters->word[i];
        char *value = parameters->word[i + 1];
        if (!is_parameter(groups, name, served, fault))
            return false;
        if (strlen(value) > longest)
            return FAIL(fault, "%s: over %zu characters, the limit", name, longest);
        if (!strcasecmp(name, "look"))
            continue;
        const bool palette = takes_palette(name);
        if (!palette)
            restore_pluses(value);
        if ((palette && !names_no_file(name, value, fault)) ||
            !options_set(groups, name, value, fault))
            return false;
    }
    return true;
}

static bool is_method(const char *name, struct fault *fault)
{
    if (color_method_find(name))
        return true;
    struct nearest nearest = {.typed = name};
    for (const struct color_method *method = color_methods; method->name; method++)
        nearest_offer(&nearest, method->name);
    return FAIL(fault, "method: there is no '%.40s'%s", name, nearest_hint(&nearest).text);
}

static bool within_limits(const struct view *view, enum query_kind kind,
                          const struct server *server, struct fault *fault)
{
    const double samples = (double)view->width * view->height * view->samples * view->samples;
    if (kind != QUERY_WORDS && samples > server->max_samples)
        return FAIL(fault, "%.0f samples are past this server's limit of %u", samples,
                    server->max_samples);
    if (kind != QUERY_WORDS && view->limit > server->max_iterations)
        return FAIL(fault, "%" PRIu64 " iterations are past this server's limit of %" PRIu64,
                    view->limit, server->max_iterations);
    const char *const numbers[] = {view->x, view->y, view->julia_re, view->julia_im};
    bool fine = -precise_log10(view->span) <= server->max_digits;
    for (size_t i = 0; i < LENGTH(numbers); i++)
        fine = fine && (!numbers[i] || precise_places(numbers[i]) <= server->max_digits);
    return fine ||
           FAIL(fault, "the view is past this server's limit of %u digits", server->max_digits);
}

static void steer(struct query *query, const struct server *server)
{
    const uint32_t workers = query->render.compute.workers, cpus = workers ? pool_cpus() : 0;
    if (workers > cpus)
        words_add_number(&query->steering, "-j", cpus);
    words_add_number(&query->steering, "--max-iter", server->max_iterations);
}

bool query_read(struct query *query, enum query_kind kind, const struct words *parameters,
                const struct server *server, struct fault *fault)
{
    *query = (struct query){0};
    struct render_request *render = &query->render;
    struct extras extras = {.out = -1, .smooth = true, .count = USUAL_COUNT};
    struct option_group groups[RENDER_GROUPS + 3] = {
        {.options = picture_options, .target = &extras},
        {.options = find_options, .target = &extras}};
    render_request_start(render, groups + 2);
    for (struct option_group *group = groups; group->options; group++)
        if (group->options == compute_options)
            group->record = &query->steering;

    /* The bounds are four numbers. */
    const size_t longest = 4 * ((size_t)server->max_digits + 32);
    char *served = served_names(kind);
    const bool valid =
        read_parameters(groups, served, parameters, longest, fault) &&
        (extras.out < 0 || options_set(groups, "format", out_formats[extras.out], fault)) &&
        (extras.smooth || render->color.method || options_set(groups, "method", "escape", fault)) &&
        (!render->color.method || is_method(render->color.method, fault)) &&
        (query->type = image_type_choose(render->encode.format, NULL, fault)) &&
        (!query->type->film || FAIL(fault, "format: films are made by mbrender, not here")) &&
        view_resolve(&query->view, &render->view, fault) &&
        within_limits(&query->view, kind, server, fault) &&
        image_type_holds(query->type, query->view.width, query->view.height, fault);
    free(served);
    steer(query, server);
    query->save = extras.save;
    query->count = extras.count;
    return valid;
}

void query_free(struct query *query)
{
    render_request_free(&query->render);
    view_free(&query->view);
    words_free(&query->steering);
}
