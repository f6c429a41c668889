/* Ultra Fractal .ugr: many named gradients, each of colours at places on a ring. */
#include "common/palette/file.h"
#include "common/text/number.h"

#include <math.h>
#include <string.h>

enum { RING = 400 };

struct gradient {
    struct color color[RING];
    bool used[RING];
    double index;  /* of the colour to come, or NaN */
    bool open;     /* within the section "gradient:" */
    bool in_title; /* a title without quotes goes on until the next key */
    bool smooth;
};

static bool recognizes(struct source *source)
{
    return strchr(source->text, '{') && has_part(source->text, "gradient:") &&
           has_part(source->text, "index=");
}

/* Returns what follows the opening brace of the entry, or of the first one. */
static char *find_entry(struct source *source, const char *entry)
{
    for (char *line; (line = source_line(source));) {
        char *brace = *line == ';' ? NULL : strchr(line, '{');
        if (!brace)
            continue;
        *brace = '\0';
        const char *rest = entry ? after_start(line, entry) : "";
        if (rest && !*rest && strcasecmp(trim(line), "comment") != 0)
            return brace + 1;
    }
    return NULL;
}

/* A title in quotes may hold anything, and a semicolon starts a comment. */
static void blank_remarks(char *line)
{
    for (bool quoted = false; *line; line++) {
        if (*line == ';' && !quoted) {
            *line = '\0';
            return;
        }
        quoted ^= *line == '"';
        if (quoted)
            *line = ' ';
    }
}

static bool has_no_idle_index(const struct gradient *gradient, struct fault *fault)
{
    return isnan(gradient->index) || FAIL(fault, "index=%g has no color", gradient->index);
}

static bool read_word(struct gradient *gradient, char *word, struct fault *fault)
{
    const char *value;
    if (word[strlen(word) - 1] == ':') {
        gradient->open = !strcasecmp(word, "gradient:");
        return true;
    }
    if (!gradient->open)
        return true;
    if (!strchr(word, '='))
        return gradient->in_title || FAIL(fault, "stray '%.40s'; expected key=value", word);
    gradient->in_title = after_start(word, "title=") != NULL;
    if ((value = after_start(word, "smooth="))) {
        gradient->smooth = is_among(value, "yes");
        return is_among(value, "yes no") || FAIL(fault, "smooth is yes or no, not '%.40s'", value);
    }
    if ((value = after_start(word, "index=")))
        return has_no_idle_index(gradient, fault) &&
               number_real(value, -1e6, 1e6, &gradient->index, fault);
    if (!(value = after_start(word, "color=")))
        return true;

    uint32_t bgr;
    if (isnan(gradient->index))
        return FAIL(fault, "a color has no index");
    if (!number_whole(value, 0, 0xffffff, &bgr, fault))
        return false;
    const long place = (lround(gradient->index) % RING + RING) % RING;
    gradient->color[place] = color_from_rgb(__builtin_bswap32(bgr) >> 8);
    gradient->used[place] = true;
    gradient->index = NAN;
    return true;
}

/* Stops from the turns before and after close the ring. */
static void add_ring(struct palette *palette, const struct gradient *gradient)
{
    int first = 0, last = RING - 1;
    while (first < RING && !gradient->used[first])
        first++;
    while (last > first && !gradient->used[last])
        last--;
    for (int i = last - RING; first < RING && i <= first + RING; i++)
        if (gradient->used[(i + RING) % RING])
            palette_add(palette, (double)i / RING, gradient->color[(i + RING) % RING]);
    palette->steady = !gradient->smooth;
}

static bool read_ugr(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    char *line = find_entry(source, entry);
    if (!line) {
        source_rewind(source);
        return FAIL(fault, "no entry '%.40s'", entry ? entry : "");
    }
    struct gradient gradient = {.index = NAN};
    for (; line; line = source_line(source)) {
        blank_remarks(line);
        char *end = strchr(line, '}');
        if (end)
            *end = '\0';
        for (char *word; (word = next_word(&line));)
            if (!read_word(&gradient, word, fault))
                return false;
        if (end) {
            add_ring(palette, &gradient);
            return has_no_idle_index(&gradient, fault);
        }
    }
    return FAIL(fault, "cut short: the entry has no closing brace");
}

const struct palette_format palette_ugr = {
    .recognizes = recognizes, .read = read_ugr, .has_entries = true};
