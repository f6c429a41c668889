/* A palette typed out as its colours, such as #000,#f80,#fff. */
#pragma once

#include "common/color/color.h"

#include <stddef.h>

/* Room for the largest ring of Kalles Fraktaler, and its first colour again. */
enum { MAX_LISTED_COLORS = 1025 };

struct color_list {
    size_t count;
    struct color color[MAX_LISTED_COLORS];
    double position[MAX_LISTED_COLORS];
    bool linear; /* the colours sample a curve, so by default they are joined by straight lines */
};

/* True if the text is meant as such a list, be it right or wrong. A file of that name wins. */
bool is_color_list(const char *text);

/* Reads two colours or more, parted by commas or spaces. Quotes and brackets are passed over.
 * Unless each has a position, as in f80@0.25, they are spaced evenly from 0 to 1. */
bool color_list_parse(struct color_list *list, const char *text, struct fault *fault);

/* Returns, to free, a text that color_list_parse() reads back to the last bit. */
char *color_list_text(const struct color_list *list);
