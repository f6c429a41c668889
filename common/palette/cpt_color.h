/* The ways in which a GMT table spells a colour. */
#pragma once

#include "common/color/color.h"

/* The hue is kept as it was written: 0 and 360 are one colour, but blend in opposite directions. */
struct cpt_color {
    struct color color;
    struct hsv hsv;
};

/* Reads a colour in one word: r/g/b, h-s-v, #rrggbb, a grey level or a name. Any of them may end
 * in @ and a percentage of transparency. The word is cut up. */
bool cpt_color_of_word(char *word, struct cpt_color *color, struct fault *fault);

/* Reads a colour in three words, R G B or H S V. */
bool cpt_color_of_columns(char *const words[3], bool is_hsv, struct cpt_color *color,
                          struct fault *fault);
