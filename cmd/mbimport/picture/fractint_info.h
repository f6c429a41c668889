/* The record that Fractint and Iterated Dynamics add to their GIFs. */
#pragma once

#include "cmd/mbimport/location/location.h"
#include "common/base/buffer.h"

/* `info` is the application block fractint001. `deep` is fractint005, which may be empty. */
bool fractint_info_location(const struct buffer *info, const struct buffer *deep,
                            struct location *location, struct fault *fault);
