/* A deep scene is computed in blocks of samples. The last bits of a sample depend on the others in
 * its block, so the blocks have fixed places in the frame. */
#pragma once

#include "cmd/mbcompute/scene/scene.h"

enum { BLOCK_SAMPLES = 960 };

/* Does the work of an engine, by calling `whole_block` for each block that the range touches. */
void run_blocks(engine *whole_block, const struct scene *scene, uint64_t first, size_t count,
                unsigned char *tuples);
