#include "cmd/mbcolor/idle.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/color/looks.h"

static bool comes_again(struct recorded_option at)
{
    const struct option *option = at.option;
    while (options_next_recorded(color_options, &at))
        if (at.option == option)
            return true;
    return false;
}

static bool is_undone_by_look(const struct words *given, const struct recorded_option *option)
{
    unsigned count = 0;
    struct recorded_option at = {.next = given->word};
    while (options_next_recorded(color_options, &at)) {
        if (strcmp(at.flag, "--look") != 0)
            continue;
        const bool second = count++;
        const struct look *look = look_find(at.value);
        if (at.next > option->next && look && look_undoes(look, second, option->flag))
            return true;
    }
    return false;
}

static bool has_hues(const struct table *table)
{
    for (uint32_t i = FIRST_INDEX; i < table->count; i++)
        if (color_to_hsv(table->colors[i]).saturation > 1e-6)
            return true;
    return false;
}

static bool picture_has(const struct frame *frame, enum color_need need)
{
    const struct color_settings *settings = frame->settings;
    const struct method *method = frame->method;
    switch (need) {
    case NEEDS_METHOD_PALETTE:
        return method->uses_palette;
    case NEEDS_ANY_PALETTE:
        return method->uses_palette || color_paints_inside(settings);
    case NEEDS_FIRST_PALETTE:
        return method->uses_palette || (color_paints_inside(settings) && !settings->inside_palette);
    case NEEDS_SECOND_PALETTE:
        return method->uses_second_palette;
    case NEEDS_FIT:
        return method->is_fitted;
    case NEEDS_HUES:
        return has_hues(frame->table);
    case NEEDS_COLORS:
        return !method->is_blank || settings->glow > 0;
    case NEEDS_NOTHING:
        break;
    }
    return true;
}

/* Returns words such as "without --a, --b or --c", to free, if the option adjusts layers and all
 * of them are off. Returns NULL otherwise. */
static char *without_its_layers(const struct option *option, const struct color_settings *settings)
{
    size_t left = 0;
    for (const struct option *layer = color_options; layer->names; layer++)
        if (color_adjusts(option, layer)) {
            if (color_layer_is_on(layer, settings))
                return NULL;
            left++;
        }
    if (!left)
        return NULL;

    struct buffer why = {0};
    const char *before = "without ";
    for (const struct option *layer = color_options; layer->names; layer++)
        if (color_adjusts(option, layer)) {
            buffer_format(&why, "%s%s", before, layer->names);
            before = --left > 1 ? ", " : " or ";
        }
    return buffer_take(&why);
}

/* Returns the end of the sentence "NAME has no effect ...", to free; or NULL if it has one. */
static char *why_idle(const struct frame *frame, const struct option *option)
{
    const struct color_role *role = color_role(option);
    if (!picture_has(frame, role->needs))
        return role->needs == NEEDS_HUES             ? xstrdup("on colours without hue")
               : role->needs == NEEDS_SECOND_PALETTE ? xstrdup("without -m binary")
                                                     : xformat("with -m %s", frame->method->name);
    const char *own = role->why_idle ? role->why_idle(frame->settings) : NULL;
    if (own)
        return xstrdup(own);
    if (role->yields_to_cycle && frame->settings->cycle > 0 && frame->method->is_fitted)
        return xstrdup("with --cycle");
    return without_its_layers(option, frame->settings);
}

void warn_of_idle_options(const struct frame *frame, const struct words *given)
{
    struct recorded_option at = {.next = given->word};
    while (options_next_recorded(color_options, &at)) {
        if (comes_again(at))
            continue;
        char *why = is_undone_by_look(given, &at) ? xstrdup("before --look; give it after")
                                                  : why_idle(frame, at.option);
        if (why)
            warning("%s has no effect %s", at.flag, why);
        free(why);
    }
}

void warn_of_all_but(const char *name, const struct words *given)
{
    struct recorded_option at = {.next = given->word};
    while (options_next_recorded(color_options, &at))
        if (strcmp(at.flag, name) != 0 && !comes_again(at))
            warning("%s has no effect on a list", at.flag);
}
