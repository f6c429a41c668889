#include "cmd/mbimport/location/colors.h"

#include "common/color/color_list.h"

#include <math.h>

/* The stops of these formats are evenly spaced and opaque, so a list says all. */
static char *list_of(const struct palette *palette)
{
    struct buffer comment = {0};
    buffer_add_text(&comment, "color -p");
    for (size_t i = 0; i < MAX(palette->count, 2); i++) {
        const struct color color = palette->stops[i % palette->count].color;
        buffer_format(&comment, "%c%02lx%02lx%02lx", i ? ',' : ' ', lround(color.r * UINT8_MAX),
                      lround(color.g * UINT8_MAX), lround(color.b * UINT8_MAX));
    }
    return buffer_take(&comment);
}

/* Frees the palette. */
static char *comment_for(const struct import *import, struct palette *palette, bool valid,
                         struct fault *fault)
{
    valid = valid && (palette->count <= MAX_LISTED_COLORS ||
                      FAIL(fault, "it has over %d colours", MAX_LISTED_COLORS));
    if (!valid) {
        fault_prefix(fault, "%s: its palette is left out", import->name);
        import->warn(fault->text);
    }
    char *comment = valid && palette->count ? list_of(palette) : NULL;
    palette_free(palette);
    return comment;
}

char *colors_of_source(const struct import *import, const struct palette_format *format,
                       struct source *source)
{
    if (!import->colors || !format)
        return NULL;
    struct palette palette = {0};
    struct fault fault;
    source_rewind(source);
    const bool has_one = format->recognizes(source);
    source_rewind(source);
    const bool valid = !has_one || format->read(source, NULL, &palette, &fault);
    return comment_for(import, &palette, valid, &fault);
}

char *colors_of_entry(const struct import *import, const struct par_entry *entry)
{
    if (!import->colors)
        return NULL;
    struct palette palette = {0};
    struct fault fault;
    const bool valid = palette_of_par_entry(&palette, entry, import->name, &fault) ||
                       FAIL_WITHIN(&fault, "%.60s", entry->name);
    return comment_for(import, &palette, valid, &fault);
}
