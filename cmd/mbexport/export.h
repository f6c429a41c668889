/* The location files that a view can be written as. */
#pragma once

#include "common/cli/output.h"
#include "common/view/view.h"

/* Each writes a view that has a limit, and is neither a Julia set nor an exponential map. */
void export_kfr(struct output *out, const struct view *view);
void export_f3(struct output *out, const struct view *view);

/* Returns the view's zoom as both programs count it, to free. */
char *zoom_text(const struct view *view);

/* The logarithm to base 2 of the stretch. */
double stretch_octaves(const struct view *view);
