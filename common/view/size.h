/* The size of a picture as people write it: 1920x1080, or a name such as 1080p or 4k. */
#pragma once

#include "common/cli/options.h"

bool size_parse(const char *text, uint32_t *width, uint32_t *height, struct fault *fault);

/* If a value that was refused is a size, makes the fault point to --size. Returns false. */
bool point_to_size(const char *text, struct fault *fault);

option_reader option_side; /* option_whole, with that hint */
