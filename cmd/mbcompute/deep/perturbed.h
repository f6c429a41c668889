/*
 * A block of perturbed samples. Each is z = Z + d * 2^exponent, a small delta from a point Z of a
 * reference orbit. The active ones share that point and that exponent, so all that differs from
 * lane to lane is in vectors, and nothing is gathered.
 *
 * A sample whose z comes near zero is rebased: z becomes its delta from the start of the
 * critical orbit. It then waits until the active ones are done, and they start again.
 */
#pragma once

#include "cmd/mbcompute/deep/course.h"

enum { BLOCK = 960, BLOCK_ROOM = BLOCK + 8 }; /* the room keeps facts apart in the cache */

/* Where a lane was: d in plain doubles, its place on an orbit, and its trace up to there. */
enum checkpoint_fact {
    CHECKPOINT_X,
    CHECKPOINT_Y,
    CHECKPOINT_N,
    CHECKPOINT_SEGMENT, /* the bits of its address */
    CHECKPOINT_AT,
    CHECKPOINT_STRIPE,
    CHECKPOINT_TRAP,
    CHECKPOINT_FACTS
};

/* Those that fewer scenes need come later. */
enum lane_fact {
    LANE_X, /* d; when rebased, z over 2^LANE_EXPONENT */
    LANE_Y,
    LANE_N, /* the steps taken before this pass along the orbit */
    LANE_U, /* the sample's offset from the centre, in the scene's unit */
    LANE_V,
    LANE_SLOT,
    LANE_EXPONENT,
    LANE_PRECISION, /* the share of a double's that is left; a rebase multiplies it by |d / z| */
    LANE_SAVED_X,   /* an earlier rebased z and its n, to notice a cycle */
    LANE_SAVED_Y,
    LANE_SAVED_EXPONENT,
    LANE_SAVED_N,
    LANE_DX, /* the derivative of d, as in an orbit_point */
    LANE_DY,
    LANE_EX,
    LANE_EY,
    LANE_PHASE, /* added to n, it gives the step of a hybrid */
    LANE_NEWER,
    LANE_OLDER = LANE_NEWER + CHECKPOINT_FACTS,
    LANE_FACTS = LANE_OLDER + CHECKPOINT_FACTS
};

/* Where a lane that did not escape was left, and the columns of its derivative. */
struct stop {
    struct wide z, d, e;
    double n;
};

struct perturbed {
    /* Lanes below `active` are on the orbit; those from there to `count` are rebased. */
    _Alignas(64) double lane[LANE_FACTS][BLOCK_ROOM];
    size_t active, count;
    size_t facts; /* in use */

    /* By slot. */
    double offset[2][BLOCK_ROOM];       /* LANE_U and LANE_V */
    double end[LANE_FACTS][BLOCK_ROOM]; /* z, n, and the facts from LANE_DX on, at the escape */
    struct stop stops[BLOCK];           /* if the scene needs cycles; n is 0 for an escape */

    const struct scene *scene;
    struct course course; /* of the active lanes */
    double pitch;         /* the derivative of dc */
    unsigned turns;       /* of rebasing all at once */
    double unchecked;     /* steps since checkpoints were taken */

    /* Lanes that a vector pass leaves to be dealt with, a bit each. */
    uint64_t flags[BLOCK / 64];
    double early[BLOCK_ROOM]; /* by how many steps each left a watched plan */
};

/* Makes an empty block, for escapes, with every fact zero. */
void perturbed_init(struct perturbed *block, const struct scene *scene);

/* Gives an empty block another goal. */
void perturbed_aim(struct perturbed *block, enum goal goal, double limit);

/* Adds a rebased lane at step n, with a derivative of 2^z.exponent. `turn` is what n would be for
 * the step of a hybrid that comes next. */
void perturbed_add(struct perturbed *block, size_t slot, struct wide z, double n, uint64_t turn);

/* Each of these deals with the flagged lanes, and clears the flags. */
void perturbed_end_or_rebase(struct perturbed *block, bool watched); /* escaped, or near zero */
void perturbed_drop(struct perturbed *block);     /* as inside the set, or at their goal */
void perturbed_activate(struct perturbed *block); /* and no others */

/* Drops the active lanes that have reached the limit, and sets `latest`. */
void perturbed_drop_late(struct perturbed *block);
