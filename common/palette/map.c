/* Fractint .map: lines of R G B, each followed by any remark, and then any closing words. */
#include "common/color/color_names.h"
#include "common/palette/file.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Many published maps go one past 255. Fractint reads no further than a full map. */
enum { MOST_LEVEL = 256, FULL_MAP = 256 };

/* What follows the three levels of a row. */
enum tail {
    NO_TAIL,
    REMARK,          /* "dark red" */
    NUMBERED_REMARK, /* "16 shades of red" */
    ROW_NUMBER,      /* "7" on the seventh or eighth row */
    STRAY_VALUE,     /* "0.5" or "50 255 0 0", which could be a position or another colour */
};

static bool is_value(const char *word)
{
    return is_number(word) ||
           (isdigit((uint8_t)*word) && !word[strspn(word, "0123456789.,%")] && strpbrk(word, ",%"));
}

/* Rows count from 1. */
static enum tail tail_of(char *rest, size_t row)
{
    const char *first = next_word(&rest), *second = next_word(&rest);
    if (!first || !is_value(first))
        return first ? REMARK : NO_TAIL;
    if (second && is_value(second))
        return STRAY_VALUE;
    const unsigned long number = strtoul(first, NULL, 10);
    if (!first[strspn(first, "0123456789")] && (number == row || number == row - 1))
        return ROW_NUMBER;
    /* A number too large for a level or a position, such as a year, is no value of ours. */
    const bool has_words = second && !strchr(";#/", *second);
    return has_words || number > MOST_LEVEL ? NUMBERED_REMARK : STRAY_VALUE;
}

/* True for "#ff8800", "#f80 0.5" and "teal", but not for "#add more" or "red and blue". */
static bool is_color_line(const char *line)
{
    char word[32] = "";
    struct color color;
    const size_t length = strcspn(line, BLANKS ",;");
    if (length >= sizeof word || isalpha((uint8_t)line[length + strspn(line + length, BLANKS)]))
        return false;
    memcpy(word, line, length);
    return color_from_hex(word, &color) || color_from_name(word, &color);
}

static bool is_comment(const char *line)
{
    return *line == ';' || !strncmp(line, "//", 2) || (*line == '#' && !is_color_line(line));
}

static bool has_level_256(const char *line)
{
    for (int i = 0; i < 3; i++) {
        char *end;
        if (strtoul(line, &end, 10) == MOST_LEVEL)
            return true;
        line = end;
    }
    return false;
}

/* True if this line, just read from the source, starts the words that close a map and is no damaged
 * row. It must start with a word that is no colour, and no row may follow it. */
static bool is_closing(const char *line, const struct source *source)
{
    const size_t length = strcspn(line, BLANKS);
    if (length < 2 || strcspn(line, "0123456789") < length || is_color_line(line))
        return false;
    struct source ahead = {.next = source->next};
    bool has_rows = false;
    struct color color;
    struct fault ignored;
    for (char *later; !has_rows && (later = source_line(&ahead));)
        has_rows = is_color_line(later) || read_levels(&later, MOST_LEVEL, &color, &ignored);
    source_free(&ahead);
    return !has_rows;
}

/* One that is also a plain list is left to that format. So is one whose levels go from 0 to 1, and
 * one with a fourth column, unless the column counts the rows. */
static bool recognizes(struct source *source)
{
    size_t rows = 0, tails[STRAY_VALUE + 1] = {0};
    bool peculiar = false;
    double brightest = 0;
    for (char *line; (line = source_line(source));) {
        if (is_comment(line))
            continue;
        struct color color;
        struct fault ignored;
        const bool overfull = has_level_256(line), other_color = is_color_line(line);
        const bool closes = rows && is_closing(line, source);
        if (!read_levels(&line, MOST_LEVEL, &color, &ignored)) {
            if (other_color && rows != FULL_MAP)
                return false;
            peculiar |= closes || rows == FULL_MAP;
            break;
        }
        peculiar |= overfull;
        brightest = MAX(brightest, color_to_hsv(color).value);
        tails[tail_of(line, ++rows)]++;
    }
    if (lround(brightest * UINT8_MAX) == 1)
        return false;
    if (!tails[NO_TAIL] && !tails[REMARK])
        return rows > 2 && tails[ROW_NUMBER] == rows;
    return rows > 1 &&
           (peculiar || tails[REMARK] || tails[NUMBERED_REMARK] || (rows > 2 && tails[ROW_NUMBER]));
}

static bool read_map(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    for (char *line; (line = source_line(source));) {
        if (is_comment(line))
            continue;
        struct color color;
        const bool closes = palette->count && is_closing(line, source);
        if (closes || !read_levels(&line, MOST_LEVEL, &color, fault)) {
            if (closes || palette->count == FULL_MAP)
                break;
            return false;
        }
        palette_add(palette, 0, color);
        if (tail_of(line, palette->count) == STRAY_VALUE)
            return FAIL(fault, "stray '%.40s' after R G B; put a ; before a remark", trim(line));
    }
    palette_spread(palette);
    return true;
}

const struct palette_format palette_map = {.recognizes = recognizes, .read = read_map};
