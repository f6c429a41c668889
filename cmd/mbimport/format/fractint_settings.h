/* Sorting the key=value words of a Fractint entry into those that shape the view, and the rest. */
#pragma once

#include "cmd/mbimport/location/location.h"

/* Each is the last value of its key, or NULL. */
struct fractint_settings {
    char *type, *corners, *center_mag, *params, *maxiter, *invert, *initorbit, *passes, *three_d;
    char *symmetry, *bailout, *bailoutest, *potential;
    char *included; /* a word such as @other.par */
};

/* Cuts up `words`, which the settings then point into. A word that is no setting is a warning,
 * or a fault if it may be the end of a number that the view depends on. */
bool fractint_settings_read(struct fractint_settings *settings, char *words,
                            struct location *location, struct fault *fault);
