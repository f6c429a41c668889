/* Fractint .map: lines of R G B, each followed by any text. */
#include "cmd/mbcolor/palette/file.h"

#include <stdlib.h>
#include <string.h>

/* A lone fourth number could be a position, unless it counts the lines. */
static bool is_remark(const char *text, unsigned long count)
{
    const size_t length = strspn(text, "0123456789.,%");
    if (!length || text[length])
        return *text != '\0';
    return count > 2 && !strpbrk(text, ".,%") && count - strtoul(text, NULL, 10) <= 1;
}

/* One with no remarks is also a plain list, and is left to that format. */
static bool recognizes(struct source *source)
{
    bool remarked = false;
    unsigned long count = 0;
    for (char *line; (line = source_line(source));) {
        struct color color;
        struct fault fault;
        if (*line == ';' || *line == '#')
            continue;
        if (!read_levels(&line, &color, &fault))
            break;
        const char *rest = trim(line);
        count++;
        if (strpbrk(rest, ".,%") && *rest >= '0' && *rest <= '1')
            return false;
        remarked |= is_remark(rest, count);
    }
    return remarked && count > 1;
}

static bool read_map(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    for (char *line; (line = source_line(source));) {
        struct color color;
        if (*line == ';' || (*line == '#' && !color_from_hex(line, &color)))
            continue;
        if (!read_levels(&line, &color, fault))
            return false;
        palette_add(palette, 0, color);
    }
    palette_spread(palette);
    return true;
}

const struct palette_format palette_map = {.recognizes = recognizes, .read = read_map};
