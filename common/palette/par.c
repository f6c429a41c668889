/* Fractint .par: each entry may have colors=, in six bits a level, or the name of a map. */
#include "common/base/alloc.h"
#include "common/palette/file.h"
#include "common/text/number.h"

#include <dirent.h>
#include <string.h>

enum { MOST_COLORS = 256 };

/* An entry's last colors=, and the word after it if that has no key. Either may be NULL. */
struct colors {
    char *value, *stray;
};

struct search {
    struct colors colors;
    unsigned long line_number;
    bool seen, closed;
};

static void colors_free(struct colors *colors)
{
    replace_text(&colors->value, NULL);
    replace_text(&colors->stray, NULL);
}

static struct colors colors_of(const struct par_entry *entry)
{
    struct colors colors = {0};
    char *words = xstrdup(entry->words.data ? entry->words.data : "");
    bool follows_colors = false;
    for (char *rest = words, *word; (word = next_word(&rest));) {
        const char *value = after_start(word, "colors=");
        if (value) {
            colors_free(&colors);
            colors.value = xstrdup(value);
        } else if (follows_colors && !strchr(word, '=') && !is_among(word, "reset @*")) {
            colors.stray = xstrdup(word);
        }
        follows_colors = value != NULL;
    }
    free(words);
    return colors;
}

static bool look_at(void *context, struct par_entry *entry)
{
    struct search *search = context;
    search->seen = true;
    search->colors = colors_of(entry);
    search->line_number = entry->line_number;
    search->closed = entry->closed;
    return !search->colors.value;
}

/* Three digits of base 64 or, in Iterated Dynamics, #rrggbb. */
static bool read_color(char **cursor, struct color *color, struct fault *fault)
{
    static const char digits[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
    char text[sizeof "#rrggbb"] = "";
    const size_t length = **cursor == '#' ? strlen("#rrggbb") : 3;
    *cursor += strlen(strncat(text, *cursor, length));
    if (*text == '#' ? strlen(text) != length || !color_from_hex(text, color)
                     : strspn(text, digits) != length)
        return FAIL(fault, "'%s' is not a colour", text);
    if (*text == '#')
        return true;
    uint32_t rgb = 0;
    for (size_t i = 0; i < length; i++) {
        const uint32_t level = (uint32_t)(strchr(digits, text[i]) - digits);
        rgb = rgb << 8 | level << 2 | level >> 4;
    }
    *color = color_from_rgb(rgb);
    return true;
}

/* <n> stands for n colours shaded between its neighbours. */
static bool read_colors(char *text, struct palette *palette, struct fault *fault)
{
    while (*text) {
        uint32_t shades = 0;
        if (*text == '<') {
            if (!number_whole(strsep(&text, ">") + 1, 1, MOST_COLORS, &shades, fault))
                return false;
            if (!text || !*text || !palette->count)
                return FAIL(fault, "<%u> needs a colour on each side", shades);
        }
        struct color color;
        if (!read_color(&text, &color, fault))
            return false;
        const size_t before = palette->count;
        for (uint32_t i = 1; i <= shades; i++)
            palette_add(palette, 0,
                        color_blend(palette->stops[before - 1].color, color, i / (shades + 1.0),
                                    BLEND_SRGB));
        palette_add(palette, 0, color);
        if (palette->count > MOST_COLORS)
            return FAIL(fault, "it has over %d", MOST_COLORS);
    }
    palette_spread(palette);
    return true;
}

/* Returns the path, to free, of a file in a folder; or NULL. DOS knew no case. */
static char *find_in(const char *folder, const char *name)
{
    char *path = NULL;
    DIR *listing = opendir(folder);
    for (const struct dirent *file; listing && !path && (file = readdir(listing));)
        if (!strcasecmp(file->d_name, name))
            path = xformat("%s%s", folder, file->d_name);
    if (listing)
        closedir(listing);
    return path;
}

/* Beside the file, or where Iterated Dynamics and Fractint keep their maps. */
static char *find_map(const char *beside, const char *name)
{
    static const char *const folders[] = {"./", "../map/", "../maps/"};
    const char *slash = strrchr(beside, '/');
    char *wanted = xformat("%s%s", name, strchr(name, '.') ? "" : ".map"), *path = NULL;
    for (size_t i = 0; i < LENGTH(folders) && !path; i++) {
        char *folder = xformat("%.*s%s", slash ? (int)(slash - beside) + 1 : 0, beside, folders[i]);
        path = find_in(folder, wanted);
        free(folder);
    }
    free(wanted);
    return path;
}

static bool read_named_map(const char *beside, const char *name, struct palette *palette,
                           struct fault *fault)
{
    char *path = find_map(beside, name);
    if (!path)
        return FAIL(fault, "the map %.40s is not beside it, nor in ../map or ../maps", name);
    struct text text;
    struct source map = {0};
    bool valid = text_open(&text, path, fault) && source_read(&map, &text, fault);
    if (valid && !(valid = palette_map.read(&map, NULL, palette, fault)))
        source_locate(&map, fault);
    /* Fractint reads no further, and some of its own maps go on. */
    palette->count = MIN(palette->count, MOST_COLORS);
    palette_spread(palette);
    source_free(&map);
    free(path);
    return valid;
}

/* A stray word may be the rest of the colours, unless there is no room for more. */
static bool read_value(struct colors colors, const char *path, struct palette *palette,
                       struct fault *fault)
{
    if (*colors.value == '@')
        return read_named_map(path, colors.value + 1, palette, fault);
    const bool valid = read_colors(colors.value, palette, fault);
    if (!colors.stray || palette->count >= MOST_COLORS)
        return valid;
    return FAIL(fault,
                "'%.20s' after them has no key; if they are broken across lines, "
                "end each line but the last with \\",
                colors.stray);
}

bool palette_of_par_entry(struct palette *palette, const struct par_entry *entry, const char *path,
                          struct fault *fault)
{
    struct colors colors = colors_of(entry);
    const bool valid = !colors.value || read_value(colors, path, palette, fault);
    colors_free(&colors);
    return valid || FAIL_WITHIN(fault, "colors");
}

static bool read_par(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    struct search search = {0};
    par_read(source, entry, look_at, &search);
    if (!search.colors.value)
        return entry && !search.seen ? FAIL(fault, "no entry '%.40s'", entry)
                                     : FAIL(fault, "it has no colors=");
    source->line_number = search.line_number;
    const bool valid =
        (search.closed || FAIL(fault, "cut short: the entry has no closing brace")) &&
        read_value(search.colors, source->name, palette, fault);
    colors_free(&search.colors);
    return valid || FAIL_WITHIN(fault, "colors");
}

const struct palette_format palette_par = {
    .recognizes = par_recognizes, .read = read_par, .has_entries = true};
