#include "cmd/mbcolor/frame/chunk.h"

#include "common/base/limits.h"

#define LEAST_MU (-1e3)
#define MOST_MU (2.0 * MAX_ITERATIONS)

INLINE void read_channel(const struct frame *frame, const struct channel *channel,
                         const unsigned char *tuples, size_t count, double values[restrict CHUNK])
{
    if (count == CHUNK && channel->type == TYPE_F32 && frame->field.layout.depth == sizeof(float)) {
        for (size_t i = 0; i < CHUNK; i++)
            values[i] = float_at(tuples + i * sizeof(float));
        return;
    }
    if (count)
        channel_read(channel, tuples, frame->field.layout.depth, count, values);
    for (size_t i = count; i < CHUNK; i++)
        values[i] = INFINITY;
}

INLINE double tame(double mu, double inside)
{
    const double least = mu < inside ? LEAST_MU : INFINITY, capped = MIN(mu, MOST_MU);
    return MAX(capped, least);
}

VECTORISED void read_mu(const struct frame *frame, const unsigned char *tuples, size_t count,
                        double mu[restrict CHUNK])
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
        mu[i] = tame(mu[i], inside);
}

double read_one_mu(const struct frame *frame, const unsigned char *tuple)
{
    double mu;
    channel_read(frame->mu, tuple, frame->field.layout.depth, 1, &mu);
    return tame(mu, INFINITY);
}

VECTORISED void chunk_read(struct chunk *chunk, const struct frame *frame,
                           const unsigned char *tuples, size_t count)
{
    chunk->count = MIN(count, CHUNK);
    chunk->is_shifted = false;
    read_mu(frame, tuples, chunk->count, chunk->mu);
    if (frame->extra)
        read_channel(frame, frame->extra, tuples, chunk->count, chunk->extra);
    uint32_t outside = 0;
    for (size_t i = 0; i < CHUNK; i++)
        outside += (float)chunk->mu[i] < INFINITY;
    chunk->outside = outside;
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
