/* Kalles Fraktaler .kfp and .kfr: a ring of colours on one line, blue first. */
#include "common/palette/file.h"

static bool recognizes(struct source *source)
{
    return source_has(source, "Colors:");
}

static bool read_kfp(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    char *list = NULL;
    for (char *line; !list && (line = source_line(source));)
        list = after_start(line, "Colors:");

    if (list && !read_triples(list, BLUE_FIRST, palette, fault))
        return FAIL_WITHIN(fault, "Colors");
    if (palette->count)
        palette_add(palette, 0, palette->stops[0].color);
    palette_spread(palette);
    return true;
}

const struct palette_format palette_kfp = {.recognizes = recognizes, .read = read_kfp};
