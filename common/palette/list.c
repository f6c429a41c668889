/* A plain list: a colour a line with an optional position, or many colours on a line.
 * This file works out what the columns of numbers mean, and list_row.c reads the rows. */
#include "common/palette/list_row.h"
#include "common/text/number.h"

#include <math.h>
#include <string.h>

/* Returns the letter for the name of a column, or a question mark. */
static char column_letter(const char *name)
{
    static const char *const names[] = {"r red rgb_r", "g green rgb_g", "b blue rgb_b", "a alpha",
                                        "position pos scalar x t"};
    for (size_t i = 0; i < LENGTH(names); i++)
        if (is_among(name, names[i]))
            return *names[i];
    return '?';
}

/* A heading is a first row such as "position,r,g,b". The row "red,green,blue" is one only if
 * numbers follow it; otherwise it is three colours. */
static bool read_heading(struct source *source, enum fourth_number *fourth)
{
    static const char *const headings[] = {[NO_FOURTH] = "rgb",
                                           [POSITION_LAST] = "rgbp",
                                           [POSITION_FIRST] = "prgb",
                                           [ALPHA_LAST] = "rgba"};
    char letters[sizeof "rgba" + 1] = "", *row = list_next_row(source), *rest;
    const char *name = row ? strtok_r(row, " ;", &rest) : NULL;
    const bool could_be_colors = name && is_among(name, "red");
    for (size_t i = 0; name && i < sizeof letters - 1; name = strtok_r(NULL, " ;", &rest))
        letters[i++] = column_letter(name);
    if (could_be_colors && !((row = list_next_row(source)) && list_row_is_numbers(row)))
        return false;
    for (size_t i = 0; i < LENGTH(headings); i++)
        if (!strcmp(letters, headings[i])) {
            *fourth = (enum fourth_number)i;
            return true;
        }
    return false;
}

static void go_to_first_color(struct source *source, const struct list_layout *layout)
{
    source_rewind(source);
    if (layout->has_heading)
        list_next_row(source);
}

/* A table whose numbers all stay below 2 would be black if its levels went to 255. */
static struct list_layout survey(struct source *source)
{
    struct list_layout layout = {.in_fractions = true};
    layout.has_heading = read_heading(source, &layout.fourth);
    go_to_first_color(source, &layout);
    for (char *row; (row = list_next_row(source));) {
        const bool is_numbers = list_row_is_numbers(row);
        layout.has_number_rows |= is_numbers;
        layout.in_fractions &= is_numbers;
        double number;
        struct fault ignored;
        for (const char *word; layout.in_fractions && (word = next_word(&row));)
            layout.in_fractions = !number_real(word, 2, INFINITY, &number, &ignored);
    }
    return layout;
}

/* A column of alpha or of levels can pass for positions, as it need only never fall. */
static bool positions_are_plausible(const struct palette *palette, const struct list_layout *layout,
                                    struct fault *fault)
{
    const double first = palette->stops[0].position;
    const double last = palette->stops[palette->count - 1].position;
    if (palette->count > 1 && first == last)
        return FAIL(fault, "every colour has the same position");
    if (layout->in_fractions && !layout->has_heading && (first != 0 || last != 1))
        return FAIL(fault, "with levels from 0 to 1, positions must start at 0 and end at 1");
    return true;
}

static bool read_rows(struct source *source, const struct list_layout *layout,
                      struct palette *palette, struct fault *fault)
{
    go_to_first_color(source, layout);
    for (char *row; (row = list_next_row(source));) {
        const size_t before = palette->count;
        if (!list_read_row(row, *layout, palette, fault))
            return false;
        const struct stop *stop = &palette->stops[before];
        if (isnan(stop->position) != isnan(palette->stops[0].position))
            return FAIL(fault, "give every colour a position, or none");
        if (before && stop->position < stop[-1].position)
            return FAIL(fault, "the position is less than the one before");
    }
    if (palette->count && !isnan(palette->stops[0].position))
        return positions_are_plausible(palette, layout, fault);
    palette_spread(palette);
    return true;
}

static bool same_stops(const struct palette *a, const struct palette *b)
{
    for (size_t i = 0; i < MIN(a->count, b->count); i++)
        if (a->stops[i].position != b->stops[i].position ||
            color_difference(a->stops[i].color, b->stops[i].color) > 0)
            return false;
    return true;
}

/* Each meaning of a fourth number is tried, and all that work must agree. If none works, the fault
 * is of the one that got furthest. */
static bool read_by_trial(struct source *source, struct list_layout *layout,
                          struct palette *palette, struct fault *fault)
{
    static const enum fourth_number meanings[] = {POSITION_LAST, POSITION_FIRST, ALPHA_LAST};
    bool valid = false, agreed = true;
    unsigned long furthest = 0;
    for (size_t i = 0; i < LENGTH(meanings); i++) {
        struct palette tried = {0};
        struct fault tried_fault;
        layout->fourth = meanings[i];
        if (!read_rows(source, layout, &tried, &tried_fault)) {
            if (source->line_number > furthest) {
                furthest = source->line_number;
                *fault = tried_fault;
            }
        } else if (valid) {
            /* A first column that stays within 0 to 1 is no red level, if those go to 255. */
            const bool far_fetched = meanings[i] == ALPHA_LAST && !layout->in_fractions;
            agreed &= far_fetched || same_stops(palette, &tried);
        } else {
            valid = true;
            *palette = tried;
            continue;
        }
        palette_free(&tried);
    }
    source->line_number = valid ? 0 : furthest;
    return valid && (agreed || FAIL(fault, "the first or the last number could be the position; "
                                           "put a heading such as position,r,g,b above them"));
}

static bool read_list(struct source *source, const char *entry, struct palette *palette,
                      struct fault *fault)
{
    (void)entry;
    struct list_layout layout = survey(source);
    return layout.has_heading ? read_rows(source, &layout, palette, fault)
                              : read_by_trial(source, &layout, palette, fault);
}

const struct palette_format palette_list = {.read = read_list};
