#include "cmd/mbcolor/idle.h"

#include "cmd/mbcolor/method/methods.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/color/looks.h"

#include <strings.h>

/* Returns the option after this one. */
static char **next_option(char **option)
{
    return option + 1 + (strcmp(*option, "--list") != 0 && strcmp(*option, "--reverse") != 0);
}

static bool is_among(const char *name, const char *names)
{
    char *word = xformat(" %s ", name);
    const bool found = strstr(names, word);
    free(word);
    return found;
}

static bool comes_again(char **option)
{
    for (char **later = next_option(option); *later; later = next_option(later))
        if (!strcmp(*later, *option))
            return true;
    return false;
}

static bool is_undone_by_look(char **first, char **option)
{
    unsigned count = 0;
    for (char **at = first; *at; at = next_option(at)) {
        if (strcmp(*at, "--look") != 0)
            continue;
        const bool second = count++;
        const struct look *look = look_find(at[1]);
        if (at > option && look && look_undoes(look, second, *option))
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

/* Returns the end of the sentence "NAME has no effect ...", or NULL if it has one. */
static const char *why_idle(const struct frame *frame, const char *name, const char *with_method)
{
    const struct color_settings *is = frame->settings;
    const struct method *method = frame->method;
    const bool inside = color_paints_inside(is), palette = method->uses_palette;
    const struct {
        bool holds;
        const char *names, *why;
    } rules[] = {
        {!palette && !(inside && !is->inside_palette), " -p ", with_method},
        {!palette && !inside, " --interpolation --blend ", with_method},
        {!palette, " --step --offset --density --reverse --tint ", with_method},
        {!method->is_fitted, " --cycle ", with_method},
        {!method->uses_second_palette, " -P ", "without -m binary"},
        {is->interpolation == INTERPOLATE_NONE, " --blend ", "with --interpolation none"},
        {is->steps == 1, " --cycle --offset --density --tint ", "with --step 1"},
        {is->cycle > 0 && method->is_fitted, " --density ", "with --cycle"},
        {!strcmp(name, "--hue") && !has_hues(frame->table), " --hue ", "on colours without hue"},
        {method->is_blank && is->glow == 0,
         " --stripes --traps --ripples --cells --light --relief --shine --metal ", with_method},
        {!color_has_texture(is), " --tint ", "without --stripes, --traps, --ripples or --cells"},
        {is->metal == 1 && is->relief > 0, " --relief ", "with --metal 1"},
        {is->glow == 0, " --glow-width --ground ", "without --glow"},
        {is->filaments == 0, " --filament-width ", "without --filaments"},
        {is->filaments + is->contours == 0, " --filament-color ",
         "without --filaments or --contours"},
        {is->inside_method == INSIDE_FLAT, " --inside-palette --inside-strength ",
         "without --inside-method period or multiplier"},
        {is->inside_method != INSIDE_FLAT && !inside, " --inside-palette --inside-method ",
         "with --inside-strength 0"},
    };
    for (size_t i = 0; i < LENGTH(rules); i++)
        if (rules[i].holds && is_among(name, rules[i].names))
            return rules[i].why;
    return NULL;
}

void warn_of_idle_options(const struct frame *frame, const struct words *given)
{
    char *with_method = xformat("with -m %s", frame->method->name);
    for (char **option = given->word, **next; option && *option; option = next) {
        const char *name = *option;
        next = next_option(option);
        if (comes_again(option))
            continue;
        const char *why = is_undone_by_look(given->word, option)
                              ? "before --look; give it after"
                              : why_idle(frame, name, with_method);
        if (why)
            warning("%s has no effect %s", name, why);
    }
    free(with_method);
}

void warn_of_all_but(const char *name, const struct words *given)
{
    for (char **option = given->word; *option; option = next_option(option))
        if (strcmp(*option, name) != 0 && !comes_again(option))
            warning("%s has no effect on a list", *option);
}
