#include "common/pipeline/render_request.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/hash.h"
#include "common/pipeline/color_methods.h"
#include "common/pipeline/color_needs.h"
#include "common/stream/field.h"
#include "common/view/line.h"
#include "common/view/request.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

enum { LONGEST_VALUE = 28, LONGEST_NAME = 160 };

void render_request_start(struct render_request *render, struct option_group *groups)
{
    *render = (struct render_request){.color = color_defaults, .encode = encode_defaults};
    struct words *given = render->given;
    groups[0] = (struct option_group){
        .options = view_options, .target = &render->view, .record = &given[STAGE_COMPUTE]};
    groups[1] = (struct option_group){
        .options = compute_options, .target = &render->compute, .record = &given[STAGE_COMPUTE]};
    groups[2] = (struct option_group){
        .options = color_options, .target = &render->color, .record = &given[STAGE_COLOR]};
    groups[3] = (struct option_group){
        .options = encode_options, .target = &render->encode, .record = &given[STAGE_ENCODE]};
}

static void add_method_channel(const char *name, struct words *names)
{
    const struct color_method *method = name ? color_method_find(name) : NULL;
    if (method && method->extra)
        words_add(names, method->extra);
}

/* Only what the colours read, as mu alone is a third of the usual bytes; but a custom stage gets
 * those too. */
char *render_request_channels(const struct render_request *render, bool custom)
{
    const char *given = render->compute.channels;
    struct words needed = {0};
    if (color_is_layered(&render->color))
        words_add(&needed, "mu");
    add_method_channel(render->color.method, &needed);
    color_layer_channels(&render->color, &needed);

    char *list = xstrdup(given ? given : custom ? DEFAULT_CHANNELS : "mu");
    for (size_t i = 0; i < needed.count; i++) {
        struct layout layout;
        struct fault unused;
        if (layout_parse(&layout, list, &unused) && !layout_find(&layout, needed.word[i]))
            replace_text(&list, xformat("%s,%s", list, needed.word[i]));
    }
    words_free(&needed);
    if (!strcmp(list, given ? given : DEFAULT_CHANNELS))
        replace_text(&list, NULL);
    return list;
}

void render_request_plan(const struct render_request *render, const char *color_with,
                         struct pipeline *pipeline)
{
    *pipeline = (struct pipeline){.custom[STAGE_COLOR] = color_with != NULL};
    words_add(&pipeline->stage[STAGE_COMPUTE], "mbcompute");
    const char *const shell[] = {"sh", "-c", color_with, "sh"};
    for (size_t i = 0; i < (color_with ? LENGTH(shell) : 1); i++)
        words_add(&pipeline->stage[STAGE_COLOR], color_with ? shell[i] : "mbcolor");
    words_add(&pipeline->stage[STAGE_ENCODE], "mbencode");
    for (int i = 0; i < STAGES; i++)
        words_add_all(&pipeline->stage[i], &render->given[i]);

    char *channels = render_request_channels(render, color_with != NULL);
    if (channels)
        words_add_option(&pipeline->stage[STAGE_COMPUTE], "--channels", channels);
    free(channels);
}

/* As against a value, such as a negative number. */
static bool is_option(const char *word)
{
    return word[0] == '-' && (word[1] == '-' || isalpha((unsigned char)word[1]));
}

char *render_request_name(const struct render_request *render, const struct view *view)
{
    struct words words = {0};
    struct fault unused;
    char *line = view_line(view);
    words_split(&words, line, &unused);
    words_add_all(&words, &render->given[STAGE_COLOR]);

    struct buffer name = {0};
    bool whole = true;
    for (char **at = words.word; *at;) {
        const char *option = *at++;
        const char *value = *at && !is_option(*at) ? *at++ : "";
        buffer_format(&name, "%s%s%.*s", name.length ? "_" : "", option + strspn(option, "-"),
                      LONGEST_VALUE, value);
        whole = whole && strlen(value) <= LONGEST_VALUE && name.length <= LONGEST_NAME;
    }
    name.length = MIN(name.length, LONGEST_NAME);
    for (size_t i = 0; i < name.length; i++)
        if (!isalnum((unsigned char)name.data[i]) && !strchr("+-.,_", name.data[i])) {
            name.data[i] = '_';
            whole = false;
        }
    if (!whole) {
        replace_text(&line, words_join(&words));
        buffer_format(&name, "_%016" PRIx64, hash_bytes(HASH_START, line, strlen(line)));
    }
    free(line);
    words_free(&words);
    return buffer_take(&name);
}

void render_request_free(struct render_request *render)
{
    view_request_free(&render->view);
    for (int i = 0; i < STAGES; i++)
        words_free(&render->given[i]);
}
