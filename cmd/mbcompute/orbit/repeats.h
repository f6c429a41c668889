/*
 * A deep orbit of z^2 + c repeats itself. Cut it into stretches, each from one close pass by zero
 * to the next. Where a stretch ends is a smooth function of w, the square of where it starts. So if
 * a stretch starts very near to earlier ones, it need not be iterated: its points are the same
 * doubles as theirs, and its end follows from theirs by interpolation, with all the bits that it
 * needs.
 *
 * Speed: this gains 1.5 times on triangle, and over 5 times on shark8 and shark12.
 */
#pragma once

#include "cmd/mbcompute/exact/fixed_orbit.h"
#include "cmd/mbcompute/orbit/orbit_plan.h"

struct repeats;

/* For an orbit that is at zero, and has that many bits before it drops any. */
struct repeats *repeats_new(long bits);

/* The steps that are left of a stretch that is being repeated, or 0 if it is being iterated. */
uint64_t repeats_steps_left(const struct repeats *repeats);

/* While more than one step is left: the waypoint at the next point, or NULL if there is none. */
const struct waypoint *repeats_next_waypoint(struct repeats *repeats);

/* Call this after each step, with the new point as a floatexp and as it will be unpacked. If a
 * stretch starts here that can be repeated, it sets the fixed orbit to that stretch's end. */
void repeats_note_step(struct repeats *repeats, struct fixed_orbit *fixed, struct floatexp z,
                       struct floatexp slope, const struct waypoint *unpacked, bool is_waypoint);

void repeats_archive(struct repeats *repeats, struct archive *archive);

/* Accepts NULL. */
void repeats_free(struct repeats *repeats);
