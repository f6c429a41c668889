/* Fetching a header's text in a form that libnetpbm can parse. On its own it would follow an
 * endless header for ever, drop the comments of PNM, and misread any long line. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/fault.h"

#include <stdio.h>

/* Reads what follows "P" and the digit `kind`. Sets the text, and replaces the comments. */
bool header_text_read(FILE *file, int kind, struct buffer *text, char **comments,
                      struct fault *fault);
