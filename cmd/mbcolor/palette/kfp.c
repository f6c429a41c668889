/* Kalles Fraktaler .kfp and .kfr: a ring of colours on one line, blue first. */
#include "cmd/mbcolor/palette/file.h"
#include "common/text/number.h"

#include <string.h>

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

    uint32_t rgb = 0, count = 0;
    while (list && *list) {
        uint32_t level;
        if (!number_whole(trim(strsep(&list, ",")), 0, UINT8_MAX, &level, fault))
            return false;
        rgb = rgb >> 8 | level << 16;
        if (++count % 3 == 0)
            palette_add(palette, 0, color_from_rgb(rgb));
    }
    if (count % 3)
        return FAIL(fault, "Colors has %u numbers, which is no whole number of triples", count);
    if (palette->count)
        palette_add(palette, 0, palette->stops[0].color);
    palette_spread(palette);
    return true;
}

const struct palette_format palette_kfp = {.recognizes = recognizes, .read = read_kfp};
