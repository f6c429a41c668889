/*
 * A reference orbit is iterated with many bits and kept in doubles. Deep samples are then followed
 * as small deltas from it. It grows a segment at a time, as far as samples need it. Any thread may
 * read it, and the numbers do not depend on who asks or when.
 */
#pragma once

#include "cmd/mbcompute/exact/archive.h"
#include "cmd/mbcompute/orbit/segment.h"

struct reference_orbit;

enum { HELD_SEGMENTS = 96 };

/* Only some of a long orbit is unpacked at a time. A reader holds the segments that it read last,
 * so each stays in memory until HELD_SEGMENTS others have been read. Start with only `limit` set.
 */
struct orbit_reader {
    uint64_t limit; /* of the scene, for messages */
    size_t count;
    struct segment *held[HELD_SEGMENTS]; /* the latest first */
};

struct reference_orbit *reference_orbit_new(struct orbit_plan plan);

/* Each of these gives the segment that has the step from point `at`, and computes the orbit up to
 * there if need be. The orbit must not have ended before that segment. */
const struct segment *orbit_read(struct orbit_reader *reader, struct reference_orbit *orbit,
                                 uint64_t at);
const struct packed_segment *orbit_read_packed(struct orbit_reader *reader,
                                               struct reference_orbit *orbit, uint64_t at);

/* The same for the BLA step of the whole segment. It is NULL if the orbit ends in that segment. */
const struct bla_step *orbit_read_bla(struct orbit_reader *reader, struct reference_orbit *orbit,
                                      uint64_t at);

void orbit_reader_close(struct orbit_reader *reader);

/* True if more has been computed since it was made or archived. */
bool reference_orbit_has_grown(struct reference_orbit *orbit);

/* Writes all that is known of it, or reads that into a new orbit of the same plan. */
void reference_orbit_archive(struct reference_orbit *orbit, struct archive *archive);

void reference_orbit_free(struct reference_orbit *orbit);
