/* Going on from one copy to a smaller one near it. */
#pragma once

#include "cmd/mbfind/frame.h"

/* Replaces the frame of a copy, and its period, with those of the next on the way down to a span
 * of 10^goal. It looks no wider than 10^widest. False if none was found. */
bool dive_deeper(struct view *frame, uint32_t *period, double goal, double widest);
