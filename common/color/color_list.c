#include "common/color/color_list.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/text/number.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

bool is_color_list(const char *text)
{
    return (*text == '#' || strchr(text, ',')) &&
           !strpbrk(text, strchr(text, '@') ? "/:" : "/.:") && access(text, F_OK) < 0;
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

/* R_G_B or R_G_B_ALPHA, each from 0 to 1. */
static bool read_fractions(char *text, struct color *color, struct fault *fault)
{
    double *const levels[] = {&color->r, &color->g, &color->b, &color->alpha};
    size_t count = 0;
    color->alpha = 1;
    while (text && count < LENGTH(levels))
        if (!number_real(strsep(&text, "_"), 0, 1, levels[count++], fault))
            return false;
    return (count >= 3 && !text) || FAIL(fault, "expected three or four levels, as in 1_0.5_0");
}

/* A position that is not given is NaN. */
static bool add_color(struct color_list *list, char *word, struct fault *fault)
{
    if (list->count == MAX_LISTED_COLORS)
        return FAIL(fault, "a list has over %d colours, the limit; use a file", MAX_LISTED_COLORS);
    const size_t last = list->count++;
    char *position = word, *color = strsep(&position, "@");
    list->position[last] = NAN;
    if (position && !number_real(position, -1e6, 1e6, &list->position[last], fault))
        return false;
    if (last && !isnan(list->position[last - 1]) != (position != NULL))
        return FAIL(fault, "give every colour a position, or none");
    if (last && list->position[last] < list->position[last - 1])
        return FAIL(fault, "the position %.40s is below the one before it", position);
    const bool fractions = strchr(color, '_') && strchr("0123456789.", *color);
    return fractions ? read_fractions(color, &list->color[last], fault)
                     : color_parse(color, &list->color[last], fault);
}

static double even_position(const struct color_list *list, size_t i)
{
    return (double)i / (double)(list->count - 1);
}

bool color_list_parse(struct color_list *list, const char *text, struct fault *fault)
{
    char *copy = xstrdup(text), *rest, *word = strtok_r(copy, SEPARATORS, &rest);
    bool valid = true;
    list->count = 0;
    list->linear = word && !strcasecmp(word, "linear");
    if (list->linear)
        word = strtok_r(NULL, SEPARATORS, &rest);
    for (; valid && word; word = strtok_r(NULL, SEPARATORS, &rest))
        valid = starts_with_levels(text + (word - copy))
                    ? FAIL(fault, "'%s' is a number; in a list write each colour as #f80 or ff8800",
                           word)
                    : add_color(list, word, fault);
    free(copy);
    if (!valid)
        return false;
    if (list->count < 2)
        return FAIL(fault, "a list needs two colours or more, such as #000,#f80,#fff");
    for (size_t i = 0; i < list->count; i++)
        if (isnan(list->position[i]))
            list->position[i] = even_position(list, i);
    return true;
}

static bool has_whole_levels(struct color color)
{
    const double levels[] = {color.r, color.g, color.b, color.alpha};
    for (size_t i = 0; i < LENGTH(levels); i++)
        if (round(levels[i] * UINT8_MAX) / UINT8_MAX != levels[i])
            return false;
    return true;
}

static void write_color(struct buffer *text, struct color color)
{
    const double levels[] = {color.r, color.g, color.b, color.alpha};
    const bool whole = has_whole_levels(color);
    for (size_t i = 0; i < (color.alpha < 1 ? 4 : 3); i++)
        if (whole)
            buffer_format(text, "%02lx", lround(levels[i] * UINT8_MAX));
        else
            buffer_format(text, "%s%s", i ? "_" : "", number_shortest(CLAMP(levels[i], 0, 1)).text);
}

char *color_list_text(const struct color_list *list)
{
    /* Without an @, a text with a decimal point would be taken for the name of a file. */
    bool placed = false;
    for (size_t i = 0; i < list->count; i++)
        placed |= list->position[i] != even_position(list, i) || !has_whole_levels(list->color[i]);

    struct buffer text = {0};
    buffer_add_text(&text, list->linear ? "linear," : "");
    for (size_t i = 0; i < list->count; i++) {
        buffer_add_text(&text, i ? "," : "");
        write_color(&text, list->color[i]);
        if (placed)
            buffer_format(&text, "@%s", number_shortest(list->position[i]).text);
    }
    return buffer_take(&text);
}
