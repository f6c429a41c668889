/*
 * A block of deep samples. Each is z = Z + d * 2^exponent, a small difference from a point Z of a
 * reference orbit. The active ones share that point and that exponent, so all that differs from
 * lane to lane is in vectors, and nothing is gathered.
 *
 * A sample whose z comes near zero is rebased: z becomes its difference from the start of the
 * critical orbit. It is then parked until the active ones are done, and a new cohort sets out.
 */
#pragma once

#include "cmd/mbcompute/deep/reference.h"
#include "cmd/mbcompute/scene.h"

enum { BLOCK = 960, BLOCK_ROOM = BLOCK + 8 }; /* the room keeps facts apart in the cache */

enum lane_fact {
    LANE_X, /* d; when parked, z over 2^LANE_EXPONENT */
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

struct cohort {
    /* Lanes below `active` are on the orbit; those from there to `count` are parked. */
    _Alignas(64) double lane[LANE_FACTS][BLOCK_ROOM];
    double end[END_FACTS][BLOCK_ROOM]; /* by slot */
    size_t active, count;

    const struct scene *scene;
    struct orbit *orbit;
    const struct stretch *stretch;
    uint32_t at;
    int64_t exponent;
    double reach;       /* no active |d| is larger */
    double latest;      /* nor LANE_N */
    struct wide spread; /* nor any |dc| */

    uint16_t flagged[BLOCK]; /* lanes that a vector pass leaves to be dealt with, in order */
    size_t flagged_count;
};

static inline double cohort_steps(const struct cohort *cohort)
{
    return (double)(cohort->stretch->start + cohort->at);
}

static inline bool cohort_at_end(const struct cohort *cohort)
{
    return cohort->stretch->ending != ORBIT_GOES_ON && cohort->at == cohort->stretch->steps;
}

/* Z in the units of d. */
void cohort_point(const struct cohort *cohort, double *x, double *y);

/* Puts the active lanes at the start of an orbit. */
void cohort_set_out(struct cohort *cohort, struct orbit *orbit);

/* Each of these deals with the flagged lanes, and clears the list. */
void cohort_end_or_park(struct cohort *cohort); /* active ones, that escaped or came near zero */
void cohort_drop(struct cohort *cohort);        /* as inside the set */
void cohort_keep_active(struct cohort *cohort); /* and park all the others */
void cohort_keep_parked(struct cohort *cohort); /* and make all the others active */

/* Drops the active lanes that have reached the limit, and sets `latest`. */
void cohort_drop_late(struct cohort *cohort);
