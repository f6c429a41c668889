#include "cmd/mbcolor/chunk.h"

#include "common/base/limits.h"

#define LEAST_MU (-1e3)
#define MOST_MU (2.0 * MAX_ITERATIONS)

static void read_channel(const struct frame *frame, const struct channel *channel,
                         const unsigned char *tuples, size_t count, double values[CHUNK])
{
    channel_read(channel, tuples, frame->field.layout.depth, count, values);
    for (size_t i = count; i < CHUNK; i++)
        values[i] = INFINITY;
}

void read_mu(const struct frame *frame, const unsigned char *tuples, size_t count, double mu[CHUNK])
{
    const struct channel *channel = frame->mu ? frame->mu : frame->extra;
    read_channel(frame, channel, tuples, count, mu);

    /* Each channel marks the set in its own way. */
    const bool counted = channel->kind == CHANNEL_ITER && frame->field.limit;
    const double inside = counted ? (double)frame->field.limit : INFINITY;
    if (channel->kind == CHANNEL_DISTANCE)
        for (size_t i = 0; i < CHUNK; i++)
            mu[i] = mu[i] == 0 ? INFINITY : mu[i];
    for (size_t i = 0; i < CHUNK; i++)
        mu[i] = (mu[i] < inside ? 0 : INFINITY) + MIN(MAX(mu[i], LEAST_MU), MOST_MU);
}

void chunk_read(struct chunk *chunk, const struct frame *frame, const unsigned char *tuples,
                size_t count)
{
    chunk->count = MIN(count, CHUNK);
    read_mu(frame, tuples, chunk->count, chunk->mu);
    if (frame->extra)
        read_channel(frame, frame->extra, tuples, chunk->count, chunk->extra);
}

bool chunk_next(struct chunk *chunk, const struct frame *frame, uint64_t *next)
{
    unsigned char tuples[(size_t)CHUNK * MAX_CHANNELS * sizeof(double)];
    const size_t depth = frame->field.layout.depth;
    const size_t count = MIN((uint64_t)frame->width * frame->height - *next, CHUNK);
    spool_read(frame->tuples, *next * depth, tuples, count * depth);
    chunk_read(chunk, frame, tuples, count);
    *next += count;
    return count > 0;
}

void frame_range(const struct frame *frame, double *least, double *most)
{
    *least = INFINITY;
    *most = -INFINITY;
    struct chunk chunk;
    for (uint64_t next = 0; chunk_next(&chunk, frame, &next);)
        for (size_t i = 0; i < chunk.count; i++)
            if (chunk.mu[i] < INFINITY) {
                *least = MIN(*least, chunk.mu[i]);
                *most = MAX(*most, chunk.mu[i]);
            }
    if (*least > *most)
        *least = *most = 0;
}
