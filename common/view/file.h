/* Reading a file of view lines. */
#pragma once

#include "common/cli/output.h"
#include "common/text/text.h"
#include "common/text/words.h"
#include "common/view/view.h"

/* Reads the next view, passing over blank lines and comments. False at the end, and on a fault,
 * which sets text->failed. A file with no view at all is a fault. */
bool view_file_next(struct text *text, const struct words *overrides, struct view *view,
                    struct fault *fault);

/* Writes a view line, with a comment after it unless that is NULL. */
void view_write(struct output *out, const struct view *view, const char *comment);
