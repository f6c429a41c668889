/* One row of a plain list: colours as words, such as #ff8800 or teal, or one colour as numbers. */
#pragma once

#include "common/palette/file.h"

/* What the rows of numbers mean, which no single row can tell. */
struct list_layout {
    enum fourth_number { NO_FOURTH, POSITION_LAST, POSITION_FIRST, ALPHA_LAST } fourth;
    bool in_fractions; /* R G B go from 0 to 1, not to 255 */
    bool has_heading;  /* then every row must have just the columns that it names */
    bool has_number_rows;
};

/* Returns the words of the next row that has any, with only spaces between and no comment. */
char *list_next_row(struct source *source);

bool list_row_is_numbers(const char *row);

/* Adds the row's colours. The position of each is NaN unless the row gives one. */
bool list_read_row(char *row, struct list_layout layout, struct palette *palette,
                   struct fault *fault);
