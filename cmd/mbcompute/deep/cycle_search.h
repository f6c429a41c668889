/*
 * The attracting cycles of deep samples. A period is guessed from rebases that come nearer than
 * ever to an anchor, or else from the reference's own partials, and Newton's method tries it.
 */
#pragma once

#include "cmd/mbcompute/deep/block.h"

/* Runs a block's lanes until each has reached the block's goal, with their derivatives. */
typedef void block_runner(struct block *block);

/* Takes a block that has been run for escapes, and uses it up. Sets the period and the multiplier
 * of the slots that have a stop, and where a cycle is found. */
void search_cycles(struct block *block, block_runner *run, double period[BLOCK_SAMPLES],
                   double multiplier[BLOCK_SAMPLES]);
