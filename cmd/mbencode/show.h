/* Pictures on a terminal, through chafa, which knows what each terminal can draw. */
#pragma once

#include "common/system/draft.h"

/* Dies unless chafa is installed. `asked` is for --show, and not just a terminal as the output. */
void show_require(bool asked);

/* Draws the PNG, JPEG or GIF that the draft holds on standard output, or dies. */
void show_file(const struct draft *draft);
