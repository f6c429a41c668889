#include "cmd/mbserve/render/parameters.h"

#include "common/base/alloc.h"
#include "common/color/looks.h"
#include "common/pipeline/render_request.h"
#include "common/view/line.h"

#include <string.h>

char *parameter_name(const struct option *option)
{
    const char *name = strstr(option->names, "--") + 2;
    /* The first long name of the limit is an abbreviation. */
    return !strncmp(name, "iter,", strlen("iter,")) ? xstrdup("iterations")
                                                    : xstrndup(name, strcspn(name, ","));
}

/* In a query the look comes first, so what it would have overridden must be left out. */
static void add_options(struct words *parameters, const struct option *table,
                        const struct words *options)
{
    size_t looks_seen = 0;
    struct recorded_option last_look = {0}, at = {.next = options->word};
    while (options_next_recorded(table, &at))
        if (!strcmp(at.flag, "--look")) {
            looks_seen++;
            last_look = at;
        }
    at.next = options->word;
    while (options_next_recorded(table, &at)) {
        const bool overridden = looks_seen && at.next < last_look.next &&
                                look_undoes(look_find(last_look.value), looks_seen > 1, at.flag);
        char *name = parameter_name(at.option);
        if (!overridden)
            words_add_option(parameters, name, at.value ? at.value : "true");
        free(name);
    }
}

void parameters_add_view(struct words *parameters, const struct view *view)
{
    struct words options = {0};
    struct fault unused;
    char *line = view_line(view);
    words_split(&options, line, &unused);
    add_options(parameters, view_options, &options);
    words_free(&options);
    free(line);
}

void parameters_add_colors(struct words *parameters, const struct words *record)
{
    add_options(parameters, color_options, record);
}

/* Leaves out what is the shell's: the prompt, the programs, the pipes and where the output goes. */
static bool split_options(struct words *options, const char *line, struct fault *fault)
{
    static const char *const shell_words[] = {"$",         "|",       "mbrender",
                                              "mbcompute", "mbcolor", "mbencode"};
    struct words words = {0};
    const bool valid = words_split(&words, line, fault);
    for (size_t i = 0; i < words.count && *words.word[i] != '>'; i++) {
        bool option = true;
        for (size_t k = 0; k < LENGTH(shell_words); k++)
            option = option && strcmp(words.word[i], shell_words[k]) != 0;
        if (option)
            words_add(options, words.word[i]);
    }
    words_free(&words);
    return valid;
}

bool parameters_add_line(struct words *parameters, const char *line, struct fault *fault)
{
    static const struct option output_options[] = {
        {"-o, --out, --output, --file", "FILE", "", option_text, .offset = 0}, {0}};
    const char *output;
    struct render_request render;
    struct words view_record = {0}, options = {0};
    struct option_group groups[RENDER_GROUPS + 2] = {
        {.options = output_options, .target = &output}};
    render_request_start(&render, groups + 1);
    for (struct option_group *group = groups; group->options; group++)
        if (group->options == view_options)
            group->record = &view_record;

    const char *colors = strstr(line, COLOR_MARK);
    const bool valid = split_options(&options, line, fault) &&
                       (!colors || words_split(&options, strchr(colors, '-'), fault)) &&
                       options_parse_line(groups, &options, fault) &&
                       (!render.compute.views || FAIL(fault, "--views: no file is read here"));
    if (valid) {
        add_options(parameters, view_options, &view_record);
        parameters_add_colors(parameters, &render.given[STAGE_COLOR]);
    }
    render_request_free(&render);
    words_free(&view_record);
    words_free(&options);
    return valid;
}
