/* Kalles Fraktaler's formulas. */
#pragma once

#include "cmd/mbimport/location/location.h"

/* Sets the formula of a FractalType. `power` is the text of Power, or NULL. */
bool kfr_read_type(uint32_t type, const char *power, uint32_t version, struct location *location,
                   struct fault *fault);

/* Reads a HybridFormula, and cuts it up. */
bool kfr_read_hybrid(char *text, struct location *location, struct fault *fault);
