/* The table of the image formats that this build can write. */
#pragma once

#include "cmd/mbencode/format/encoder.h"

/* Dies if the format was left out of the build. */
const struct encoder *encoder_find(const char *name);
