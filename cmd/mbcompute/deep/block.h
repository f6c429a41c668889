/*
 * A block of perturbed samples, each in a lane. A sample is z = Z + d * 2^exponent, a small delta
 * from a point Z of a reference orbit. A lane is either:
 *
 * - active. All active lanes share Z and the exponent, so nothing has to be gathered.
 * - rebased. Its z came near zero, and so has become its delta from the start of the orbit of zero.
 *   It waits until no lane is active, and then starts along that orbit with others.
 */
#pragma once

#include "cmd/mbcompute/deep/blocks.h"
#include "cmd/mbcompute/plan/return_map.h"

/* Rows of exactly a block would fall on the same few sets of the cache. */
enum { BLOCK_ROOM = BLOCK_SAMPLES + 8 };

/* Where a lane was: d in plain doubles, and its place on an orbit. */
enum checkpoint_fact {
    CHECKPOINT_X,
    CHECKPOINT_Y,
    CHECKPOINT_N,
    CHECKPOINT_PLACE, /* the step times MOST_ORBITS, plus the orbit's number */
    CHECKPOINT_FACTS
};

/* What a lane holds. Facts that fewer scenes need come later, so that they need not be moved. */
enum lane_fact {
    LANE_X, /* d; when rebased, z over 2^LANE_EXPONENT */
    LANE_Y,
    LANE_N, /* the steps taken before this pass along the orbit */
    LANE_U, /* the sample's offset from the centre, in the scene's unit */
    LANE_V,
    LANE_SLOT,
    LANE_EXPONENT,
    LANE_PRECISION, /* the share of a double's precision that its rebases have left it */
    LANE_SAVED_X,   /* an earlier rebased z and its n, to notice a cycle */
    LANE_SAVED_Y,
    LANE_SAVED_EXPONENT,
    LANE_SAVED_N,
    LANE_DX, /* the derivative of d, as in an orbit_point */
    LANE_DY,
    LANE_EX,
    LANE_EY,
    LANE_PHASE, /* added to n, it gives the step of a hybrid */
    LANE_NEWER, /* two checkpoints */
    LANE_OLDER = LANE_NEWER + CHECKPOINT_FACTS,
    LANE_FACTS = LANE_OLDER + CHECKPOINT_FACTS
};

/* Where a lane that did not escape was left, and the columns of its derivative. */
struct stop {
    struct floatexp z, d, e;
    double n;
};

struct block {
    /* The lanes below `active` are active, and those from there to `count` are rebased. */
    _Alignas(64) double lane[LANE_FACTS][BLOCK_ROOM];
    size_t active, count;
    size_t facts; /* in use */

    /* These go by slot, which is a sample's place in the block. Lanes change places. */
    double offset[2][BLOCK_ROOM];       /* LANE_U and LANE_V */
    double end[LANE_FACTS][BLOCK_ROOM]; /* z, n, and the facts from LANE_DX on, at the escape */
    struct stop stops[BLOCK_SAMPLES];   /* if the scene needs cycles; n is 0 for an escape */

    const struct scene *scene;
    struct orbit_reader reader;
    struct return_maps maps;
    struct cursor cursor; /* of the active lanes */
    double pitch;         /* the derivative of dc */
    double unchecked;     /* steps since checkpoints were taken */

    /* A bit for each lane that a loop over vectors leaves to one of the functions below. */
    uint64_t flags[BLOCK_SAMPLES / 64];
    double early[BLOCK_ROOM]; /* how many steps before its end each lane left a watched plan */
};

/* Makes an empty block, for escapes, with every fact zero. */
void block_init(struct block *block, const struct scene *scene);

/* Gives an empty block another goal. */
void block_aim(struct block *block, enum goal goal, double limit);

/* Adds a rebased lane at step n, with a derivative of 2^z.exponent. The step of the formula that it
 * takes next is number `next_step`. */
void block_add(struct block *block, size_t slot, struct floatexp z, double n, uint64_t next_step);

/* Each of the next three deals with the flagged lanes, and clears the flags. */

/* Ends the flagged lanes that have escaped, and rebases the others. */
void block_end_or_rebase(struct block *block, bool watched);

/* Removes the flagged lanes, as being inside the set or at their goal. */
void block_drop(struct block *block);

/* Makes the flagged lanes the active ones. */
void block_activate(struct block *block);

/* Drops the active lanes that have reached the limit, and sets the cursor's max_count. */
void block_drop_late(struct block *block);
