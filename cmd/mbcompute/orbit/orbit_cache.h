/* The folder of --orbit-cache, which keeps reference orbits for later runs. */
#pragma once

#include "cmd/mbcompute/orbit/reference_orbit.h"
#include "common/base/fault.h"

/* The folder is made when an orbit is first written. Until this is called, the two below do
 * nothing. */
bool orbit_cache_open(const char *folder, struct fault *fault);

/* In each of these the identity is a line of text that tells the orbit's plan from all others. */

/* Gives a new orbit all that the cache has of it. A damaged or foreign file is passed over. */
void orbit_cache_load(struct reference_orbit *orbit, const char *identity);

/* Writes an orbit that has grown. A failure is only a warning, as the picture does not suffer. */
void orbit_cache_store(struct reference_orbit *orbit, const char *identity);
