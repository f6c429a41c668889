#include "common/palette/list_row.h"

#include "common/color/color_names.h"
#include "common/text/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

static bool is_comment(const char *word)
{
    return *word == ';' || !strncmp(word, "//", 2) || (*word == '#' && !isalnum((uint8_t)word[1]));
}

/* Cuts off a comment, and blanks what palette sites and spreadsheets put around their colours.
 * A comma within a position such as 0,5 stays, to be refused. */
static void tidy(char *line)
{
    const bool spaced = strpbrk(line, BLANKS ";") != NULL;
    for (char *at = line, *word = line; *at; at++) {
        if (at == word && is_comment(at)) {
            *at = '\0';
            return;
        }
        const size_t digits = (size_t)(at - word), after = strspn(at + 1, "0123456789%");
        const bool decimal = *at == ',' && spaced && digits && digits < 3 && after &&
                             strspn(word, "0123456789") == digits && at[after + 1] != ',';
        const bool between_cells = *at == ';' && after && isdigit((uint8_t)at[-1]);
        if (between_cells || (strchr(BLANKS "\"'[],", *at) && !decimal)) {
            *at = ' ';
            word = at + 1;
        }
    }
}

static size_t count_words(const char *line)
{
    size_t count = 0;
    for (; *(line += strspn(line, " ")); count++)
        line += strcspn(line, " ");
    return count;
}

char *list_next_row(struct source *source)
{
    for (char *line; (line = source_line(source));) {
        tidy(line);
        if (count_words(line))
            return line;
    }
    return NULL;
}

static bool read_position(char *word, double *position, struct fault *fault)
{
    char *last = word + strlen(word) - 1;
    const double whole = *last == '%' ? 100 : 1;
    if (*last == '%')
        *last = '\0';
    if (!number_real(word, 0, whole, position, fault))
        return FAIL_WITHIN(fault, "position");
    *position /= whole;
    return true;
}

/* Three bare digits are a number, not a colour. */
static bool is_hex(const char *word, struct color *color)
{
    return strlen(word) > 3 && color_from_hex(word, color);
}

bool list_row_is_numbers(const char *row)
{
    while (*(row += strspn(row, " "))) {
        const size_t length = strcspn(row, " ");
        if (*row == '#' || isalpha((uint8_t)*row) ||
            (length >= 6 && strspn(row, "0123456789abcdefABCDEF") == length))
            return false;
        row += length;
    }
    return true;
}

static bool read_word_row(char *row, struct list_layout layout, struct palette *palette,
                          struct fault *fault)
{
    const size_t before = palette->count;
    const bool alone = count_words(row) == 1;
    double position = NAN;
    for (char *word; (word = next_word(&row));) {
        struct color color;
        const bool named = color_from_name(word, &color);
        if (named && alone && layout.has_number_rows)
            return FAIL(fault,
                        "'%.40s' among rows of numbers could be a title; put a ; before it, "
                        "or write its R G B",
                        word);
        if (named || is_hex(word, &color))
            palette_add(palette, NAN, color);
        else if (*word == '#' || isalpha((uint8_t)*word) || !isnan(position))
            return FAIL(fault, "'%.40s' is not a colour such as #ff8800, teal or 255 136 0", word);
        else if (!read_position(word, &position, fault))
            return false;
    }
    if (palette->count == before || (!isnan(position) && palette->count > before + 1))
        return FAIL(fault, "a position goes with one colour on a line");
    palette->stops[before].position = position;
    return true;
}

static bool read_fractions(char **cursor, struct color *color, struct fault *fault)
{
    double level[3];
    for (int i = 0; i < 3; i++)
        if (!number_real(next_word(cursor), 0, 1, &level[i], fault))
            return FAIL_WITHIN(fault, "in this table R G B go from 0 to 1");
    *color = (struct color){level[0], level[1], level[2], 1};
    return true;
}

static bool read_full_alpha(const char *word, struct fault *fault)
{
    double alpha;
    return number_real(word, 1, 1, &alpha, fault) ||
           number_real(word, UINT8_MAX, UINT8_MAX, &alpha, fault) ||
           FAIL(fault, "an alpha of '%.40s' is not read, only 1 or 255; write #rrggbbaa", word);
}

static bool read_number_row(char *row, struct list_layout layout, struct palette *palette,
                            struct fault *fault)
{
    const size_t count = count_words(row);
    if (layout.has_heading && count != (layout.fourth == NO_FOURTH ? 3 : 4))
        return FAIL(fault, "'%.40s' does not have one number for each column of the heading",
                    trim(row));
    if (count != 3 && count != 4)
        return FAIL(fault, "'%.40s' is not a colour such as #ff8800 or 255 136 0", trim(row));
    const enum fourth_number fourth = count == 4 ? layout.fourth : NO_FOURTH;
    struct color color;
    double position = NAN;
    if (fourth == POSITION_FIRST && !read_position(next_word(&row), &position, fault))
        return false;
    if (layout.in_fractions ? !read_fractions(&row, &color, fault)
                            : !read_levels(&row, UINT8_MAX, &color, fault))
        return false;
    if ((fourth == POSITION_LAST && !read_position(next_word(&row), &position, fault)) ||
        (fourth == ALPHA_LAST && !read_full_alpha(next_word(&row), fault)))
        return false;
    palette_add(palette, position, color);
    return true;
}

bool list_read_row(char *row, struct list_layout layout, struct palette *palette,
                   struct fault *fault)
{
    return layout.has_heading || list_row_is_numbers(row)
               ? read_number_row(row, layout, palette, fault)
               : read_word_row(row, layout, palette, fault);
}
