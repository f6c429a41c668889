/* View lines: a view as text. */
#pragma once

#include "common/text/words.h"
#include "common/view/view.h"

/* Starts the comment in which mbimport gives a saved picture's colour options. */
#define COLOR_MARK " # color -"

/* Reads a view line, then `overrides`, if not NULL, as if they followed it. */
bool view_parse(struct view *view, const char *line, const struct words *overrides,
                struct fault *fault);

/* Returns the line, to free, that view_parse() reads back as the same view. */
char *view_line(const struct view *view);
