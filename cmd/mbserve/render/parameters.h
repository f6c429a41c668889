/* From options, as a shell has them, to query parameters: names and values in turn. */
#pragma once

#include "common/cli/options.h"
#include "common/view/view.h"

/* Returns the long name of an option, to free. */
char *parameter_name(const struct option *option);

void parameters_add_view(struct words *parameters, const struct view *view);

/* `record` is what a group of color_options has recorded. */
void parameters_add_colors(struct words *parameters, const struct words *record);

/* Adds the view and the colours of a view line, an mbrender command or a pipeline of the three
 * stages. Its other options are passed over, and no file is touched. */
bool parameters_add_line(struct words *parameters, const char *line, struct fault *fault);
