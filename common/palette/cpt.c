/* GMT .cpt. A row is one of these, and may end in a semicolon and a label:
 *
 *     0 170 0 0 50 255 0 0     a slice: a value z and its colour, at the bottom and at the top
 *     0 170/0/0 50 red         the same, with each colour in one word
 *     forest 0/128/0           a category: a key and its colour
 *     B black                  a colour for data below (B) or above (F) the table, or for none (N)
 */
#include "common/palette/cpt_color.h"
#include "common/palette/file.h"
#include "common/text/number.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CATEGORY_WORDS = 2, SHORT_SLICE_WORDS = 4, LONG_SLICE_WORDS = 8, CMYK_SLICE_WORDS = 10 };

struct row {
    char *word[CMYK_SLICE_WORDS + 1];
    size_t count;
};

struct table {
    bool columns_are_hsv, blends_in_hsv, cyclic;
    bool categorical;
};

/* Leaves out the label, and the letter that says which end of a slice a legend should number. */
static struct row row_of(char *line)
{
    struct row row = {0};
    line[strcspn(line, ";")] = '\0';
    for (char *word; row.count < LENGTH(row.word) && (word = next_word(&line));)
        row.word[row.count++] = word;
    if (row.count > SHORT_SLICE_WORDS && is_among(row.word[row.count - 1], "L U B"))
        row.count--;
    return row;
}

static bool is_outside_table(const struct row *row)
{
    return row->count > 1 && is_among(row->word[0], "B F N") &&
           (row->count == 2 || row->count == 4 || row->count == 5);
}

/* Returns the model that a comment such as "# COLOR_MODEL = RGB" names, or NULL. */
static char *color_model(char *comment)
{
    char *rest = after_start(trim(comment + 1), "COLOR_MODEL");
    return rest ? rest + strspn(rest, BLANKS "=") : NULL;
}

static bool all_are_numbers(const struct row *row, size_t step)
{
    for (size_t i = 0; i < row->count; i += step)
        if (!is_number(row->word[i]))
            return false;
    return true;
}

enum likeness { UNLIKE, COULD_BE, SURELY };

/* "0 0 1 255" and "0 red" could as well be rows of a plain list, and "Zoom: 1" is a setting. */
static enum likeness likeness_of(const struct row *row)
{
    if (strpbrk(row->word[0], ":="))
        return UNLIKE;
    if (row->count == CATEGORY_WORDS)
        return strchr(row->word[1], '/') && isdigit((uint8_t)*row->word[1]) ? SURELY : COULD_BE;
    if (row->count == SHORT_SLICE_WORDS && all_are_numbers(row, 1))
        return strtod(row->word[0], NULL) < strtod(row->word[2], NULL) ? COULD_BE : UNLIKE;
    if (row->count == SHORT_SLICE_WORDS)
        return all_are_numbers(row, 2) && !is_number(row->word[1]) ? SURELY : UNLIKE;
    return row->count >= LONG_SLICE_WORDS && all_are_numbers(row, 1) ? SURELY : UNLIKE;
}

/* The first row decides. If it leaves a doubt, some other line must be one that only GMT has. */
static bool recognizes(struct source *source)
{
    bool marked = false, fits = false;
    for (char *line; !(marked && fits) && (line = source_line(source));) {
        if (*line == '#') {
            marked |= color_model(line) != NULL;
            continue;
        }
        if (after_start(line, "//"))
            continue;
        const struct row row = row_of(line);
        if (is_outside_table(&row)) {
            marked = true;
        } else if (row.count) {
            const enum likeness likeness = likeness_of(&row);
            if (!fits && likeness == UNLIKE)
                return false;
            fits = true;
            marked |= likeness == SURELY;
        }
    }
    return marked && fits;
}

/* As in GMT, "hsv" and "+HSV" blend in that space, but "HSV" only says how colours are written. */
static bool read_comment(struct table *table, char *comment, struct fault *fault)
{
    table->cyclic |= is_among(trim(comment + 1), "CYCLIC");
    char *rest = color_model(comment);
    if (!rest)
        return true;
    const char *model = next_word(&rest);
    if (!model || !is_among(model, "RGB +RGB HSV +HSV"))
        return FAIL(fault, "the colour model '%.40s' is not read; only RGB and HSV are",
                    model ? model : "");
    table->columns_are_hsv = is_among(model, "HSV +HSV");
    table->blends_in_hsv = table->columns_are_hsv && strcmp(model, "HSV") != 0;
    return true;
}

static double between(double from, double to, double weight)
{
    return from + (to - from) * weight;
}

/* A blend in HSV is a curve in RGB, so it is sampled at least once for each degree of hue. */
static void add_slice(struct palette *palette, const struct table *table, const double z[2],
                      const struct cpt_color ends[2])
{
    const struct hsv from = ends[0].hsv, to = ends[1].hsv;
    const int steps = table->blends_in_hsv ? 16 + (int)fabs(to.hue - from.hue) : 1;
    palette_add(palette, z[0], ends[0].color);
    for (int i = 1; i < steps; i++) {
        const double weight = (double)i / steps;
        const struct hsv hsv = {between(from.hue, to.hue, weight),
                                between(from.saturation, to.saturation, weight),
                                between(from.value, to.value, weight)};
        palette_add(palette, between(z[0], z[1], weight),
                    color_from_hsv(hsv, between(ends[0].color.alpha, ends[1].color.alpha, weight)));
    }
    palette_add(palette, z[1], ends[1].color);
}

static bool read_slice(struct palette *palette, const struct table *table, const struct row *row,
                       struct fault *fault)
{
    double z[2];
    struct cpt_color ends[2];
    for (size_t end = 0; end < 2; end++) {
        char *const *words = row->word + end * row->count / 2;
        if (!number_real(words[0], -1e100, 1e100, &z[end], fault))
            return FAIL_WITHIN(fault, "z");
        if (end && row->count == SHORT_SLICE_WORDS && !strcmp(words[1], "-"))
            ends[1] = ends[0];
        else if (row->count == SHORT_SLICE_WORDS
                     ? !cpt_color_of_word(words[1], &ends[end], fault)
                     : !cpt_color_of_columns(words + 1, table->columns_are_hsv, &ends[end], fault))
            return false;
    }
    if (z[1] < z[0])
        return FAIL(fault, "z must rise, but the slice goes from %g to %g", z[0], z[1]);

    /* The two values that should meet may have been rounded differently. */
    const double reached = palette->count ? palette->stops[palette->count - 1].position : z[0];
    if (fabs(z[0] - reached) > (z[1] - z[0]) / 100)
        return FAIL(fault, "the slice starts at %g, but the one before ends at %g", z[0], reached);
    z[0] = reached;
    add_slice(palette, table, z, ends);
    return true;
}

/* Keys need not be numbers, so every category gets a flat band of the same width. */
static bool read_category(struct palette *palette, const struct row *row, struct fault *fault)
{
    struct cpt_color color;
    if (!cpt_color_of_word(row->word[1], &color, fault))
        return false;
    const double reached = palette->count ? palette->stops[palette->count - 1].position : 0;
    palette_add(palette, reached, color.color);
    palette_add(palette, reached + 1, color.color);
    return true;
}

static bool read_row(struct palette *palette, struct table *table, char *line, struct fault *fault)
{
    const struct row row = row_of(line);
    if (!row.count || is_outside_table(&row))
        return true;
    if (row.count == CMYK_SLICE_WORDS)
        return FAIL(fault, "a row of ten numbers is CMYK, which is not read");
    const bool categorical = row.count == CATEGORY_WORDS;
    if (!categorical && row.count != SHORT_SLICE_WORDS && row.count != LONG_SLICE_WORDS)
        return FAIL(fault, "a row of a GMT table is z and a colour, twice, or a key and a colour");
    if (palette->count && categorical != table->categorical)
        return FAIL(fault, "a GMT table has either slices or categories, but this has both");
    table->categorical = categorical;
    return categorical ? read_category(palette, &row, fault)
                       : read_slice(palette, table, &row, fault);
}

/* Until now the positions were values of z. */
static bool scale_positions(struct palette *palette, struct fault *fault)
{
    const double bottom = palette->stops[0].position;
    const double range = palette->stops[palette->count - 1].position - bottom;
    if (range <= 0)
        return FAIL(fault, "z must rise, but it stays at %g", bottom);
    for (size_t i = 0; i < palette->count; i++)
        palette->stops[i].position = (palette->stops[i].position - bottom) / range;
    return true;
}

static bool read_cpt(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    struct table table = {0};
    for (char *line; (line = source_line(source));)
        if (*line == '#' ? !read_comment(&table, line, fault)
                         : !read_row(palette, &table, line, fault))
            return false;
    source_rewind(source);
    if (!palette->count)
        return true;
    if (table.cyclic)
        palette_add(palette, palette->stops[palette->count - 1].position, palette->stops[0].color);
    palette->steady = true;
    return scale_positions(palette, fault);
}

const struct palette_format palette_cpt = {.recognizes = recognizes, .read = read_cpt};
