/* Palette files, recognised by their content. */
#pragma once

#include "common/palette/palette.h"
#include "common/text/par.h"

struct palette_format {
    /* Both start at the first line. */
    bool (*recognizes)(struct source *source);
    /* Adds the stops. `entry` is NULL unless one of many palettes was named. */
    bool (*read)(struct source *source, const char *entry, struct palette *palette,
                 struct fault *fault);
    bool has_entries;
};

extern const struct palette_format palette_gpl, palette_ggr, palette_cpt, palette_ugr, palette_kfp,
    palette_paint, palette_map, palette_par, palette_rust_fractal, palette_list;

bool palette_parse(struct palette *palette, struct source *source, const char *entry,
                   struct fault *fault);

/* Adds the colours of an entry of the Fractint file at `path`, if it has any. */
bool palette_of_par_entry(struct palette *palette, const struct par_entry *entry, const char *path,
                          struct fault *fault);

bool is_number(const char *word);

/* Reads three words, R G B from 0 to `most`, and moves the cursor past them. 256 counts as 255. */
bool read_levels(char **cursor, uint32_t most, struct color *color, struct fault *fault);

/* Adds a stop for each three of a list of levels with commas between. */
enum level_order { RED_FIRST, BLUE_FIRST };
bool read_triples(char *list, enum level_order order, struct palette *palette, struct fault *fault);
