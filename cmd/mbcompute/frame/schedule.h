/* Frames are cut into bands of samples, which a pool of threads computes and writes in order. */
#pragma once

#include "cmd/mbcompute/isa/kernel.h"
#include "common/cli/output.h"
#include "common/pipeline/compute_options.h"
#include "common/system/pool.h"

struct scheduler {
    const struct kernel *kernel;
    enum share_mode mode;
    unsigned workers;
    struct output *out;
    struct pool *pool;
    uint64_t frames;      /* how many came before the next */
    uint64_t film_length; /* if not 0, one bar shows the progress of so many frames */
};

/* Opens the pool; the members before it must be set. */
void schedule_start(struct scheduler *scheduler);

/* Queues the rows from `top` on as a frame. It may return before they are done, so that the next
 * frame can overlap them. */
void schedule_frame(struct scheduler *scheduler, const struct scene *scene,
                    const struct header *header, uint32_t top);

/* Returns when all frames are written. */
void schedule_end(struct scheduler *scheduler);
