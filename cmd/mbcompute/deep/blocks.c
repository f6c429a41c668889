#include "cmd/mbcompute/deep/blocks.h"

#include <string.h>

void run_blocks(engine *whole_block, const struct scene *scene, uint64_t first, size_t count,
                unsigned char *tuples)
{
    const uint64_t end = first + count, all = (uint64_t)scene->grid.width * scene->grid.height;
    const size_t depth = scene->layout.depth;
    for (uint64_t start = first - first % BLOCK_SAMPLES; start < end; start += BLOCK_SAMPLES) {
        unsigned char block[(size_t)BLOCK_SAMPLES * CHANNEL_OTHER * sizeof(double)];
        whole_block(scene, start, MIN(all - start, BLOCK_SAMPLES), block);
        const uint64_t from = MAX(start, first), to = MIN(start + BLOCK_SAMPLES, end);
        memcpy(tuples + (from - first) * depth, block + (from - start) * depth,
               (to - from) * depth);
    }
}
