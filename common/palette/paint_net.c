/* Paint.NET: lines of aarrggbb, which a plain list would take for rrggbbaa. */
#include "common/palette/file.h"

#include <string.h>

static bool recognizes(struct source *source)
{
    const char *line = source_line(source);
    return line && *line == ';' && has_part(line, "paint.net");
}

static bool read_paint(struct source *source, const char *entry, struct palette *palette,
                       struct fault *fault)
{
    (void)entry;
    for (char *line; (line = source_line(source));) {
        const char *word = trim(strsep(&line, ";"));
        struct color turned;
        if (!*word)
            continue;
        if (strlen(word) != strlen("aarrggbb") || !color_from_hex(word, &turned))
            return FAIL(fault, "'%.40s' is not a colour such as ffff8800", word);
        palette_add(palette, 0, (struct color){turned.g, turned.b, turned.alpha, turned.r});
    }
    palette_spread(palette);
    return true;
}

const struct palette_format palette_paint = {.recognizes = recognizes, .read = read_paint};
