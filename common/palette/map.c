/* Fractint .map: lines of R G B, each followed by any text. */
#include "common/palette/file.h"

#include <stdlib.h>
#include <string.h>

/* Many published maps go one past 255. Fractint reads no further than a full map. */
enum { MOST_LEVEL = 256, FULL_MAP = 256 };

/* A lone fourth number could be a position, unless it counts the lines. */
static bool is_remark(const char *text, unsigned long count)
{
    const size_t length = strspn(text, "0123456789.,%");
    if (!length || text[length])
        return *text != '\0';
    return count > 2 && !strpbrk(text, ".,%") && count - strtoul(text, NULL, 10) <= 1;
}

static bool is_comment(const char *line)
{
    struct color color;
    return *line == ';' || (*line == '#' && !color_from_hex(line, &color));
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

/* One that is also a plain list is left to that format. */
static bool recognizes(struct source *source)
{
    bool peculiar = false;
    unsigned long count = 0;
    for (char *line; (line = source_line(source));) {
        struct color color;
        struct fault fault;
        if (*line == ';' || *line == '#')
            continue;
        const bool overfull = has_level_256(line);
        if (!read_levels(&line, MOST_LEVEL, &color, &fault)) {
            peculiar |= count == FULL_MAP;
            break;
        }
        const char *rest = trim(line);
        count++;
        if (strpbrk(rest, ".,%") && *rest >= '0' && *rest <= '1')
            return false;
        peculiar |= overfull || is_remark(rest, count);
    }
    return peculiar && count > 1;
}

static bool read_map(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    for (char *line; (line = source_line(source));) {
        struct color color;
        if (is_comment(line))
            continue;
        if (read_levels(&line, MOST_LEVEL, &color, fault))
            palette_add(palette, 0, color);
        else if (palette->count == FULL_MAP)
            break;
        else
            return false;
    }
    palette_spread(palette);
    return true;
}

const struct palette_format palette_map = {.recognizes = recognizes, .read = read_map};
