#include "common/cli/options.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/text/nearest.h"
#include "common/text/number.h"
#include "common/text/other_words.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

struct match {
    const struct option_group *group;
    const struct option *option;
};

bool option_flag(const struct option *option, const char *text, void *place, struct fault *fault)
{
    (void)option;
    *(bool *)place = !text || !strcasecmp(text, "true");
    return *(bool *)place || !strcasecmp(text, "false") ||
           FAIL(fault, "'%.40s' is not one of false|true", text);
}

bool option_text(const struct option *option, const char *text, void *place, struct fault *fault)
{
    if (!*text)
        return FAIL(fault, "%s is empty", option->value);
    *(const char **)place = text;
    return true;
}

bool option_whole(const struct option *option, const char *text, void *place, struct fault *fault)
{
    return number_whole(text, (uint32_t)option->min, (uint32_t)option->max, place, fault);
}

bool option_count(const struct option *option, const char *text, void *place, struct fault *fault)
{
    return number_count(text, (uint64_t)option->min, (uint64_t)option->max, place, fault);
}

bool option_real(const struct option *option, const char *text, void *place, struct fault *fault)
{
    return number_real(text, option->min, option->max, place, fault);
}

bool option_choice(const struct option *option, const char *text, void *place, struct fault *fault)
{
    const char *choice = option->value;
    for (int position = 0; *choice; position++) {
        const size_t length = strcspn(choice, "|");
        if (length == strlen(text) && !strncasecmp(choice, text, length)) {
            *(int *)place = position;
            return true;
        }
        choice += length + (choice[length] == '|');
    }
    return FAIL(fault, "'%.40s' is not one of %s%s", text, option->value,
                hint_among(text, option->value).text);
}

static bool has_name(const struct option *option, const char *name, size_t length, bool any_case)
{
    for (const char *at = option->names; *at;) {
        at += strspn(at, ", -");
        const size_t found = strcspn(at, ",");
        if (found == length && !strncasecmp(at, name, length) &&
            (length > 1 || any_case || *at == *name))
            return true;
        at += found;
    }
    return false;
}

static struct match find(const struct option_group *groups, const char *name, size_t length,
                         bool any_case)
{
    for (int loosely = 0; loosely <= any_case; loosely++)
        for (const struct option_group *group = groups; group->options; group++)
            for (const struct option *option = group->options; option->names; option++)
                if (has_name(option, name, length, loosely))
                    return (struct match){.group = group, .option = option};
    return (struct match){0};
}

static const char *without_dashes(const char *flag)
{
    return flag + MIN(strspn(flag, "-"), 2);
}

static bool no_such_option(const struct option_group *groups, const char *flag, struct fault *fault)
{
    char *name = xstrndup(flag, strcspn(flag, "="));
    for (const struct other_word *word = NULL; (word = other_word_next(name, word));) {
        const char *ours = without_dashes(word->option);
        const struct match match = find(groups, ours, strlen(ours), false);
        if (!match.option)
            continue;
        free(name);
        const char *owner = match.group->owner;
        return FAIL(fault, "unknown option '%.40s'; %s%s%suse %s", flag, owner ? "in " : "",
                    owner ? owner : "", owner ? " or mbrender, " : "", word->advice);
    }
    struct nearest nearest = {.typed = name};
    for (const struct option_group *group = groups; group->options && !group->owner; group++)
        for (const struct option *option = group->options; option->names; option++)
            nearest_offer_list(&nearest, option->names);
    free(name);
    return FAIL(fault, "unknown option '%.40s'%s", flag, nearest_hint(&nearest).text);
}

static bool apply(struct match match, const char *value, struct fault *fault)
{
    const struct option *option = match.option;
    if (!option->read(option, value, (char *)match.group->target + option->offset, fault))
        return false;
    if (match.group->record && (option->value || !value || !strcasecmp(value, "true"))) {
        char *name = xstrndup(option->names, strcspn(option->names, ","));
        words_add(match.group->record, name);
        if (option->value)
            words_add(match.group->record, value);
        free(name);
    }
    return true;
}

const struct option *options_find(const struct option_group *groups, const char *flag)
{
    const char *name = without_dashes(flag);
    return find(groups, name, strlen(name), false).option;
}

bool options_next_recorded(const struct option *table, struct recorded_option *at)
{
    if (!at->next || !*at->next)
        return false;
    at->flag = *at->next++;
    at->option = options_find((const struct option_group[]){{.options = table}, {0}}, at->flag);
    assert(at->option);
    at->value = at->option->value ? *at->next++ : NULL;
    return true;
}

bool options_set(const struct option_group *groups, const char *flag, const char *value,
                 struct fault *fault)
{
    const char *name = without_dashes(flag);
    const struct match match = find(groups, name, strlen(name), false);
    if (!match.option)
        return no_such_option(groups, flag, fault);
    return apply(match, value, fault) || FAIL_WITHIN(fault, "%s", flag);
}

static bool is_number(const char *text)
{
    struct fault unused;
    char *canonical = text ? number_canonical(text, &unused) : NULL;
    const bool valid = canonical != NULL;
    free(canonical);
    return valid;
}

/* Reads the option at **cursor, and moves the cursor on if the next word is its value. */
static bool parse_option(const struct option_group *groups, char *const **cursor, bool any_case,
                         struct fault *fault)
{
    const char *flag = **cursor, *name = without_dashes(flag);
    size_t length = strcspn(name, "=");
    const char *value = name[length] ? name + length + 1 : NULL;
    struct match match = find(groups, name, length, any_case);

    /* A value may touch its letter, as in -j4, unless it could be a mistyped long name. */
    if (!match.option && name == flag + 1 && length > 1 && !isalpha((unsigned char)name[1])) {
        length = 1;
        value = name + 1;
        match = find(groups, name, length, any_case);
    }
    if (!match.option)
        return no_such_option(groups, flag, fault);

    const int shown = (int)(name + length - flag);
    if (match.group->owner)
        return FAIL(fault, "unknown option '%.*s' here; give it to %s, or use mbrender", shown,
                    flag, match.group->owner);
    if (value && !match.option->value)
        return FAIL(fault, "%.*s takes no value", shown, flag);
    if (!value && match.option->value) {
        if (!(*cursor)[1])
            return FAIL(fault, "%s needs a value: %s", flag, match.option->value);
        value = *++*cursor;
    }
    if (value && strchr(match.option->value, ',') && is_number(value) && is_number((*cursor)[1]))
        return FAIL(fault, "%.*s takes %s as one word, with no space", shown, flag,
                    match.option->value);
    return apply(match, value, fault) || FAIL_WITHIN(fault, "%.*s", shown, flag);
}

static bool parse(const struct option_group *groups, char *const *at, struct words *operands,
                  bool any_case, struct fault *fault)
{
    for (bool ended = false; at && *at; at++) {
        if (!ended && !strcmp(*at, "--")) {
            ended = true;
        } else if (!ended && **at == '-' && (*at)[1]) {
            if (!parse_option(groups, &at, any_case, fault))
                return false;
        } else if (operands) {
            words_add(operands, *at);
        } else {
            return FAIL(fault, "'%.40s' is not an option", *at);
        }
    }
    return true;
}

bool options_parse(const struct option_group *groups, char *const *arguments,
                   struct words *operands, struct fault *fault)
{
    return parse(groups, arguments, operands, false, fault);
}

bool options_parse_line(const struct option_group *groups, const struct words *words,
                        struct fault *fault)
{
    return parse(groups, words->word, NULL, true, fault);
}

static bool was_given(const struct option_group *group, const struct option *wanted)
{
    const struct option_group alone[] = {*group, {0}};
    for (size_t i = 0; i < group->record->count;) {
        const char *word = group->record->word[i];
        const struct option *option = *word == '-' ? options_find(alone, word) : NULL;
        if (option == wanted)
            return true;
        /* A word that is not known is of another group that shares the record. */
        i += option && option->value ? 2 : 1;
    }
    return false;
}

void options_warn_idle(const struct option_group *group, const char *names, const char *when)
{
    char *listed = xformat(" %s ", names ? names : "");
    for (const struct option *option = group->options; option->names; option++) {
        char *name = xformat(" %.*s ", (int)strcspn(option->names, ","), option->names);
        if ((!names || strstr(listed, name)) && was_given(group, option))
            warning("%shas no effect %s", name + 1, when);
        free(name);
    }
    free(listed);
}
