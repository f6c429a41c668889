/* GIMP .gpl: a heading, and lines of R G B and a name. */
#include "common/palette/file.h"

static bool recognizes(struct source *source)
{
    char *line = source_line(source);
    return line && after_start(line, "GIMP Palette");
}

static bool read_gpl(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    source_line(source);
    for (char *line; (line = source_line(source));) {
        struct color color;
        if (*line == '#' || after_start(line, "Name:") || after_start(line, "Columns:"))
            continue;
        if (!read_levels(&line, UINT8_MAX, &color, fault))
            return false;
        palette_add(palette, 0, color);
    }
    palette_spread(palette);
    return true;
}

const struct palette_format palette_gpl = {.recognizes = recognizes, .read = read_gpl};
