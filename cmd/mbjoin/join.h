/* Joining parts, with two inputs open at most. */
#pragma once

#include "common/cli/output.h"
#include "common/text/words.h"

/* Files are checked before anything is written. A part that a pipe brings too early is spooled. */
void join(const struct words *paths, struct output *out);
