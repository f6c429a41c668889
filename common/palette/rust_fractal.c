/* rust-fractal .toml: a ring of colours in the array "palette". */
#include "common/palette/file.h"
#include "common/text/toml.h"

#include <string.h>

static bool recognizes(struct source *source)
{
    for (char *line; (line = source_line(source));)
        if (is_among(trim(strsep(&line, "=")), "palette") && line)
            return *trim(line) == '[';
    return false;
}

static bool visit(void *context, const char *key, char *value, struct fault *fault)
{
    struct palette *palette = context;
    if (!is_among(key, "palette") || !value || *value != '[')
        return true;
    if (palette->count)
        return FAIL(fault, "palette comes twice");
    value[strlen(value) - 1] = '\0';
    if (!read_triples(trim(value + 1), RED_FIRST, palette, fault))
        return FAIL_WITHIN(fault, "palette");
    const struct stop *stops = palette->stops;
    if (palette->count && color_difference(stops[0].color, stops[palette->count - 1].color) > 0)
        palette_add(palette, 0, stops[0].color);
    palette_spread(palette);
    return true;
}

static bool read_rust_fractal(struct source *source, const char *entry, struct palette *palette,
                              struct fault *fault)
{
    (void)entry;
    return toml_read(source, visit, palette, fault);
}

const struct palette_format palette_rust_fractal = {.recognizes = recognizes,
                                                    .read = read_rust_fractal};
