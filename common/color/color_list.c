#include "common/color/color_list.h"

#include "common/base/alloc.h"

#include <string.h>
#include <unistd.h>

bool is_color_list(const char *text)
{
    return (*text == '#' || strchr(text, ',')) && !strpbrk(text, "/.:") && access(text, F_OK) < 0;
}

#define SEPARATORS ", \t\r\n\"'[]"

/* 255,136,100 is one colour to some and three to others, but 024,f80 can only be two. */
static bool starts_with_levels(const char *text)
{
    long sum = 0;
    for (int i = 0; i < 3; i++) {
        const size_t digits = strspn(text, "0123456789");
        const long level = strtol(text, NULL, 10);
        if (!digits || digits > 3 || digits != strcspn(text, SEPARATORS) || level > 255)
            return false;
        if (digits < 3)
            return true;
        sum += level;
        text += digits + strspn(text + digits, SEPARATORS);
    }
    return sum > 0;
}

static bool add_color(struct color_list *list, const char *word, struct fault *fault)
{
    if (list->count == MAX_LISTED_COLORS)
        return FAIL(fault, "a list has over %d colours, the limit; use a file", MAX_LISTED_COLORS);
    return color_parse(word, &list->color[list->count++], fault);
}

bool color_list_parse(struct color_list *list, const char *text, struct fault *fault)
{
    char *copy = xstrdup(text), *rest;
    bool valid = true;
    list->count = 0;
    for (const char *word = strtok_r(copy, SEPARATORS, &rest); valid && word;
         word = strtok_r(NULL, SEPARATORS, &rest))
        valid = starts_with_levels(text + (word - copy))
                    ? FAIL(fault, "'%s' is a number; in a list write each colour as #f80 or ff8800",
                           word)
                    : add_color(list, word, fault);
    free(copy);
    return valid && (list->count > 1 ||
                     FAIL(fault, "a list needs two colours or more, such as #000,#f80,#fff"));
}
