/* A plain list: a colour a line with an optional position, or many colours on a line. */
#include "common/palette/file.h"
#include "common/text/number.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

/* Which of four numbers on a line is the position. */
enum order { POSITION_LAST, POSITION_FIRST };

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

static bool has_hex(const char *line)
{
    while (*(line += strspn(line, " "))) {
        const size_t length = strcspn(line, " ");
        if (*line == '#' || (length >= 6 && strspn(line, "0123456789abcdefABCDEF") == length))
            return true;
        line += length;
    }
    return false;
}

static bool read_hex_line(char *line, struct palette *palette, struct fault *fault)
{
    const size_t before = palette->count;
    double position = NAN;
    for (char *word; (word = next_word(&line));) {
        struct color color;
        if (is_hex(word, &color))
            palette_add(palette, NAN, color);
        else if (*word == '#' || isalpha((uint8_t)*word) || !isnan(position))
            return FAIL(fault, "'%.40s' is not a colour", word);
        else if (!read_position(word, &position, fault))
            return false;
    }
    if (palette->count == before || (!isnan(position) && palette->count > before + 1))
        return FAIL(fault, "a position goes with one colour on a line");
    palette->stops[before].position = position;
    return true;
}

static bool read_number_line(char *line, enum order order, struct palette *palette,
                             struct fault *fault)
{
    const size_t count = count_words(line);
    if (count != 3 && count != 4)
        return FAIL(fault, "'%.40s' is not a colour such as #ff8800 or 255 136 0", trim(line));
    struct color color;
    double position = NAN;
    const bool first = count == 4 && order == POSITION_FIRST, last = count == 4 && !first;
    if ((first && !read_position(next_word(&line), &position, fault)) ||
        !read_levels(&line, UINT8_MAX, &color, fault) ||
        (last && !read_position(next_word(&line), &position, fault)))
        return false;
    palette_add(palette, position, color);
    return true;
}

static bool read_in_order(struct source *source, enum order order, struct palette *palette,
                          struct fault *fault)
{
    source_rewind(source);
    for (char *line; (line = source_line(source));) {
        tidy(line);
        const size_t before = palette->count;
        if (!count_words(line))
            continue;
        if (has_hex(line) ? !read_hex_line(line, palette, fault)
                          : !read_number_line(line, order, palette, fault))
            return false;
        const struct stop *stop = &palette->stops[before];
        if (isnan(stop->position) != isnan(palette->stops[0].position))
            return FAIL(fault, "give every colour a position, or none");
        if (before && stop->position < stop[-1].position)
            return FAIL(fault, "the position is less than the one before");
    }
    if (palette->count && isnan(palette->stops[0].position))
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

/* Levels that were meant to go from 0 to 1 would make a black picture. */
static bool is_in_fractions(const struct palette *palette)
{
    double most = 0;
    for (size_t i = 0; i < palette->count; i++) {
        const struct color color = palette->stops[i].color;
        most = fmax(fmax(most, color.r), fmax(color.g, color.b));
    }
    return round(most * UINT8_MAX) == 1;
}

/* Both orders are tried. If neither works, the fault is of the one that got further. */
static bool read_list(struct source *source, const char *entry, struct palette *palette,
                      struct fault *fault)
{
    (void)entry;
    struct palette other = {0};
    struct fault other_fault;
    const bool other_valid = read_in_order(source, POSITION_FIRST, &other, &other_fault);
    const unsigned long other_line = source->line_number;
    bool valid = read_in_order(source, POSITION_LAST, palette, fault);

    if (valid && other_valid && !same_stops(palette, &other)) {
        source_rewind(source);
        valid = FAIL(fault, "the first or the last number could be the position; write it as 0.0");
    } else if (!valid && (other_valid || other_line > source->line_number)) {
        const struct palette failed = *palette;
        *palette = other;
        other = failed;
        source->line_number = other_line;
        valid = other_valid || FAIL(fault, "%s", other_fault.text);
    }
    palette_free(&other);
    if (valid && is_in_fractions(palette)) {
        source_rewind(source);
        return FAIL(fault, "R G B go from 0 to 255, not from 0 to 1");
    }
    return valid;
}

const struct palette_format palette_list = {.read = read_list};
