/* Newton's method on z(period) = 0, in as many digits as a copy needs. */
#pragma once

#include "cmd/mbfind/measure.h"

/* Sets z->cx and z->cy to the nucleus that was found in `searched`, and starts `z` for that; clear
 * it afterwards. False if the method does not settle there. */
bool newton_refine(struct precise_orbit *z, const struct nucleus *nucleus,
                   const struct view *searched);
