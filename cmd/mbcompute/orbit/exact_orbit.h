/* Iterates a reference orbit with all its bits, and packs it a segment at a time. */
#pragma once

#include "cmd/mbcompute/exact/archive.h"
#include "cmd/mbcompute/orbit/orbit_plan.h"

struct exact_orbit;

/* The plan must outlast it. Sets *c to the c that unpacking needs. */
struct exact_orbit *exact_orbit_new(const struct orbit_plan *plan, struct waypoint *c);

/* Returns the next segment, to free; or NULL if there is no memory for it. */
struct packed_segment *exact_orbit_advance(struct exact_orbit *orbit);

/* Writes or reads all that is needed to go on from where it is. */
void exact_orbit_archive(struct exact_orbit *orbit, struct archive *archive);

void exact_orbit_free(struct exact_orbit *orbit);
