/* Kalles Fraktaler .kfp and .kfr: a ring of colours on one line, blue first. */
#include "common/palette/file.h"

#include <string.h>

static bool recognizes(struct source *source)
{
    return source_has(source, "Colors:");
}

/* An editor or a mailer may have wrapped the long line, and its first part could pass for all. */
static bool nothing_is_left(struct source *source, struct fault *fault)
{
    char *line = source_line(source);
    if (line && !line[strspn(line, BLANKS "0123456789,")])
        return FAIL(fault, "stray '%.40s'; the colours must all be on one line", line);
    for (; line; line = source_line(source))
        if (after_start(line, "Colors:"))
            return FAIL(fault, "Colors comes twice");
    return true;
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
    if (!nothing_is_left(source, fault))
        return false;
    if (palette->count)
        palette_add(palette, 0, palette->stops[0].color);
    palette_spread(palette);
    return true;
}

const struct palette_format palette_kfp = {.recognizes = recognizes, .read = read_kfp};
