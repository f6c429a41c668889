/* The options of all three stages, for each to say where a misplaced one belongs. */
#pragma once

#include "common/cli/options.h"

extern const struct option_group stage_options[];
