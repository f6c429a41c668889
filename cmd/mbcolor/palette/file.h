/* Palette files, recognised by their content. */
#pragma once

#include "cmd/mbcolor/palette/palette.h"
#include "common/text/source.h"

struct palette_format {
    /* Both start at the first line. */
    bool (*recognizes)(struct source *source);
    /* Adds the stops. `entry` is NULL unless one of many palettes was named. */
    bool (*read)(struct source *source, const char *entry, struct palette *palette,
                 struct fault *fault);
    bool has_entries;
};

extern const struct palette_format palette_gpl, palette_ggr, palette_ugr, palette_kfp,
    palette_paint, palette_map, palette_list;

bool palette_parse(struct palette *palette, struct source *source, const char *entry,
                   struct fault *fault);

/* Reads three words, R G B from 0 to 255, and moves the cursor past them. */
bool read_levels(char **cursor, struct color *color, struct fault *fault);
