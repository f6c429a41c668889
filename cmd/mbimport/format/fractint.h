/* What the key=value words of a Fractint entry mean. */
#pragma once

#include "cmd/mbimport/location/location.h"

/* Cuts up `words` as it reads them. */
bool fractint_location(char *words, struct location *location, struct fault *fault);
