#include "common/color/color_list.h"

#include "common/base/alloc.h"

#include <string.h>
#include <unistd.h>

bool is_color_list(const char *text)
{
    return (*text == '#' || strchr(text, ',')) && !strpbrk(text, "/.:") && access(text, F_OK) < 0;
}

static bool add_color(struct color_list *list, const char *word, struct fault *fault)
{
    if (list->count == MAX_LISTED_COLORS)
        return FAIL(fault, "a list has over %d colours, the limit; use a file", MAX_LISTED_COLORS);
    /* 255,136,100 is one colour to some and three to others. */
    const size_t digits = strspn(word, "0123456789");
    if (!word[digits] && digits <= 3 && strcmp(word, "000") != 0)
        return FAIL(fault, "'%s' is a number; in a list write each colour as #f80 or ff8800", word);
    return color_parse(word, &list->color[list->count++], fault);
}

bool color_list_parse(struct color_list *list, const char *text, struct fault *fault)
{
    static const char separators[] = ", \t\r\n\"'[]";
    char *copy = xstrdup(text), *rest;
    bool valid = true;
    list->count = 0;
    for (const char *word = strtok_r(copy, separators, &rest); valid && word;
         word = strtok_r(NULL, separators, &rest))
        valid = add_color(list, word, fault);
    free(copy);
    return valid && (list->count > 1 ||
                     FAIL(fault, "a list needs two colours or more, such as #000,#f80,#fff"));
}
