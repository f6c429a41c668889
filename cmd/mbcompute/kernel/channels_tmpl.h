/* From the ends of orbits to the tuples of a field. */
#pragma once

#include "cmd/mbcompute/scene.h"
#include "cmd/mbcompute/simd/functions_tmpl.h"

#include <stdbool.h>

/* z and its derivative at step n. A sample has escaped if z is past the bailout, and n is not
 * past the limit. The derivative is read only if the distance is wanted. */
struct ends {
    vec x[CHAINS], y[CHAINS], n[CHAINS], dx[CHAINS], dy[CHAINS];
};

/* Each stage goes over all chains, so that their long latencies overlap. */
INLINE void compute_channels(const struct scene *scene, const struct ends *ends,
                             vec values[CHANNEL_OTHER][CHAINS])
{
    const vec zero = splat(0), limit = splat(scene->limit);
    mask escaped[CHAINS], any = equal(zero, limit);
    vec size[CHAINS], log_z[CHAINS];
    EACH_CHAIN (k) {
        size[k] = norm(ends->x[k], ends->y[k]);
        escaped[k] = at_most(ends->n[k], limit) & ~at_most(size[k], splat(scene->threshold));
        any |= escaped[k];
        values[CHANNEL_ITER][k] = pick(escaped[k], ends->n[k], limit);
    }
    if (!lane_bits(any)) {
        EACH_CHAIN (k) {
            values[CHANNEL_MU][k] = splat(INFINITY);
            values[CHANNEL_ANGLE][k] = values[CHANNEL_DISTANCE][k] = zero;
        }
        return;
    }
    EACH_CHAIN (k)
        log_z[k] = binary_log(size[k]) * (M_LN2 / 2);
    if (scene->wants[CHANNEL_MU])
        EACH_CHAIN (k)
            values[CHANNEL_MU][k] =
                pick(escaped[k], ends->n[k] + 1 - binary_log(log_z[k]), splat(INFINITY));
    if (scene->wants[CHANNEL_ANGLE])
        EACH_CHAIN (k)
            values[CHANNEL_ANGLE][k] = pick(escaped[k], argument(ends->x[k], ends->y[k]), zero);
    if (scene->wants[CHANNEL_DISTANCE])
        EACH_CHAIN (k) {
            /* A derivative that overflows means a distance of nothing. */
            const vec slope = norm(ends->dx[k], ends->dy[k]);
            values[CHANNEL_DISTANCE][k] = pick(escaped[k] & at_most(slope, splat(DBL_MAX)),
                                               log_z[k] * root(size[k] / slope), zero);
        }
}

INLINE vec_u32 narrowed(const struct channel *channel, vec values)
{
    return channel->type == TYPE_U32 ? to_u32(values)
                                     : (vec_u32) __builtin_convertvector(values, vec_f32);
}

INLINE void scatter(const void *values, const size_t size, const uint32_t *slots, size_t count,
                    size_t depth, unsigned char *to)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        memcpy(to + (slots ? slots[i] : i) * depth, (const char *)values + i * size, size);
}

INLINE void scatter_channels(const struct layout *layout, vec values[CHANNEL_OTHER][CHAINS],
                             const uint32_t *slots, size_t count, unsigned char *tuples)
{
    for (uint32_t i = 0; i < layout->count; i++) {
        const struct channel *channel = &layout->channel[i];
        const vec *wide = values[channel->kind];
        if (channel->type == TYPE_F64) {
            scatter(wide, sizeof(double), slots, count, layout->depth, tuples + channel->offset);
            continue;
        }
        vec_u32 narrow[CHAINS];
        EACH_CHAIN (k)
            narrow[k] = narrowed(channel, wide[k]);
        scatter(narrow, sizeof(uint32_t), slots, count, layout->depth, tuples + channel->offset);
    }
}

/* Whole groups of the usual layouts, of one or three narrow channels, go a vector at a time. */
INLINE void weave(const struct layout *layout, const size_t channels,
                  vec values[CHANNEL_OTHER][CHAINS], unsigned char *tuples)
{
    const struct channel *channel = layout->channel;
    EACH_CHAIN (k) {
        vec_u32 narrow[3];
#pragma GCC unroll 3
        for (size_t i = 0; i < channels; i++)
            narrow[i] = narrowed(&channel[i], values[channel[i].kind][k]);
        if (channels == 3)
            interleave_three(narrow);
#pragma GCC unroll 3
        for (size_t i = 0; i < channels; i++)
            memcpy(tuples + (k * channels + i) * sizeof *narrow, &narrow[i], sizeof *narrow);
    }
}

/* Writes the first `count` lanes to the tuples numbered in `slots`, or in a row if that is NULL. */
OUTLINE void write_tuples(const struct scene *scene, const struct ends *ends, const uint32_t *slots,
                          size_t count, unsigned char *tuples)
{
    vec values[CHANNEL_OTHER][CHAINS];
    compute_channels(scene, ends, values);

    const struct layout *layout = &scene->layout;
    const bool whole = count == GROUP && layout->depth == layout->count * sizeof(uint32_t);
    if (slots)
        scatter_channels(layout, values, slots, count, tuples);
    else if (whole && layout->count == 1)
        weave(layout, 1, values, tuples);
    else if (whole && layout->count == 3)
        weave(layout, 3, values, tuples);
    else
        scatter_channels(layout, values, NULL, count, tuples);
}
