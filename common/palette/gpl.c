/* GIMP .gpl: a heading, and lines of R G B and a name. Aseprite may add a column of alpha. */
#include "common/palette/file.h"
#include "common/text/number.h"

static bool recognizes(struct source *source)
{
    char *line = source_line(source);
    return line && after_start(line, "GIMP Palette");
}

static bool read_alpha(char **cursor, struct color *color, struct fault *fault)
{
    const char *word = next_word(cursor);
    uint32_t alpha;
    if (!number_whole(word ? word : "", 0, UINT8_MAX, &alpha, fault))
        return FAIL(fault, "with Channels: RGBA, a colour needs a fourth number from 0 to 255");
    color->alpha = (double)alpha / UINT8_MAX;
    return true;
}

static bool read_gpl(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    source_line(source);
    bool has_alpha = false;
    for (char *line; (line = source_line(source));) {
        struct color color;
        if (*line == '#' || after_start(line, "Name:") || after_start(line, "Columns:"))
            continue;
        const char *channels = after_start(line, "Channels:");
        if (channels) {
            if (!is_among(channels, "RGB RGBA"))
                return FAIL(fault, "the channels '%.40s' are not read; only RGB and RGBA are",
                            channels);
            has_alpha = is_among(channels, "RGBA");
            continue;
        }
        if (!read_levels(&line, UINT8_MAX, &color, fault) ||
            (has_alpha && !read_alpha(&line, &color, fault)))
            return false;
        palette_add(palette, 0, color);
    }
    palette_spread(palette);
    return true;
}

const struct palette_format palette_gpl = {.recognizes = recognizes, .read = read_gpl};
