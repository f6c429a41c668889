/* A palette: colours at positions from 0 to 1. */
#pragma once

#include "common/color/palettes.h"
#include "common/pipeline/color_options.h"

struct stop {
    double position;
    struct color color;
};

/* A zeroed palette is empty. Positions never fall; those of a ring may lie outside 0 to 1. */
struct palette {
    struct stop *stops;
    size_t count;
    bool steady; /* its stops sample a curve, so easing at each of them would add ripples */
};

void palette_add(struct palette *palette, double position, struct color color);

/* Spaces the stops evenly from 0 to 1. */
void palette_spread(struct palette *palette);

/* True if its ends are the same colour, so that it can repeat without a seam. */
bool palette_is_cyclic(const struct palette *palette);

struct color palette_at(const struct palette *palette, double position,
                        const struct color_settings *settings);

/* Makes a palette that is much lighter where `from` is dark, and much darker where it is light. */
void palette_contrast(struct palette *palette, const struct palette *from,
                      const struct color_settings *settings);

void palette_of_named(struct palette *palette, const struct named_palette *named);

/* Loads a built-in palette, the default one for NULL, a list of colours or a file; or dies. */
void palette_load(struct palette *palette, const char *name);

/* Dies if the name is none of those. */
void palette_check(const char *name);

/* Returns, to free, the list of colours that stands for a file that palette_load() has read; NULL
 * for any other name. A palette with more stops than a list holds is sampled. */
char *palette_file_as_list(const char *name);

void palette_free(struct palette *palette);
