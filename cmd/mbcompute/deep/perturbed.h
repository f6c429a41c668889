/*
 * A block of perturbed samples. Each is z = Z + d * 2^exponent, a small delta from a point Z of a
 * reference orbit. The active ones share that point and that exponent, so all that differs from
 * lane to lane is in vectors, and nothing is gathered.
 *
 * A sample whose z comes near zero is rebased: z becomes its delta from the start of the
 * critical orbit. It then waits until the active ones are done, and they start again.
 */
#pragma once

#include "cmd/mbcompute/deep/reference.h"
#include "cmd/mbcompute/scene.h"

enum { BLOCK = 960, BLOCK_ROOM = BLOCK + 8 }; /* the room keeps facts apart in the cache */

enum lane_fact {
    LANE_X, /* d; when rebased, z over 2^LANE_EXPONENT */
    LANE_Y,
    LANE_U, /* the sample's offset from the centre, in the scene's unit */
    LANE_V,
    LANE_N, /* the steps taken before this pass along the orbit */
    LANE_SLOT,
    LANE_EXPONENT,
    LANE_SAVED_X, /* an earlier rebased z and its n, to notice a cycle */
    LANE_SAVED_Y,
    LANE_SAVED_EXPONENT,
    LANE_SAVED_N,
    LANE_DX, /* the derivative of d, by samples */
    LANE_DY,
    LANE_FACTS
};

enum end_fact { END_X, END_Y, END_N, END_DX, END_DY, END_FACTS };

struct perturbed {
    /* Lanes below `active` are on the orbit; those from there to `count` are rebased. */
    _Alignas(64) double lane[LANE_FACTS][BLOCK_ROOM];
    double end[END_FACTS][BLOCK_ROOM]; /* by slot */
    size_t active, count;

    const struct scene *scene;
    struct reference_orbit *orbit;
    const struct segment *segment;
    uint32_t at;
    int64_t exponent;
    double reach;       /* no active |d| is larger */
    double latest;      /* nor LANE_N */
    struct wide spread; /* nor any |dc| */

    uint16_t flagged[BLOCK]; /* lanes that a vector pass leaves to be dealt with, in order */
    size_t flagged_count;
};

static inline double perturbed_steps(const struct perturbed *block)
{
    return (double)(block->segment->start + block->at);
}

static inline bool perturbed_at_end(const struct perturbed *block)
{
    return block->segment->ending != ORBIT_GOES_ON && block->at == block->segment->steps;
}

/* Z in the units of d. */
void perturbed_point(const struct perturbed *block, double *x, double *y);

/* Puts the active lanes at the start of an orbit. */
void perturbed_start_orbit(struct perturbed *block, struct reference_orbit *orbit);

/* Each of these deals with the flagged lanes, and clears the list. */
void perturbed_end_or_rebase(
    struct perturbed *block);                 /* active ones, that escaped or came near zero */
void perturbed_drop(struct perturbed *block); /* as inside the set */
void perturbed_keep_active(struct perturbed *block);  /* and rebase all the others */
void perturbed_keep_rebased(struct perturbed *block); /* and make all the others active */

/* Drops the active lanes that have reached the limit, and sets `latest`. */
void perturbed_drop_late(struct perturbed *block);
