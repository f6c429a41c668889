/* From the ends of orbits to the tuples of a field. */
#pragma once

#include "cmd/mbcompute/functions_tmpl.h"
#include "cmd/mbcompute/scene.h"

/* z and its derivative at step n. A sample has escaped if z is past the bailout, and n is not
 * past the limit. */
struct ends {
    vec x[CHAINS], y[CHAINS], n[CHAINS], dx[CHAINS], dy[CHAINS];
};

/* Each stage goes over all chains, so that their long latencies overlap. */
INLINE void compute_channels(const struct scene *scene, const struct ends *ends,
                             vec values[CHANNEL_OTHER][CHAINS])
{
    const vec zero = splat(0), limit = splat(scene->limit);
    mask escaped[CHAINS];
    vec size[CHAINS], log_z[CHAINS];
    EACH_CHAIN (k) {
        size[k] = norm(ends->x[k], ends->y[k]);
        escaped[k] = at_most(ends->n[k], limit) & ~at_most(size[k], splat(scene->threshold));
        values[CHANNEL_ITER][k] = pick(escaped[k], ends->n[k], limit);
        log_z[k] = binary_log(size[k]) * (M_LN2 / 2);
    }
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

INLINE void scatter(const void *values, const size_t size, const uint32_t *slots, size_t count,
                    size_t depth, unsigned char *to)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        memcpy(to + (slots ? slots[i] : i) * depth, (const char *)values + i * size, size);
}

/* Writes the first `count` lanes to the tuples numbered in `slots`, or in a row if that is NULL. */
INLINE void write_tuples(const struct scene *scene, const struct ends *ends, const uint32_t *slots,
                         size_t count, unsigned char *tuples)
{
    vec values[CHANNEL_OTHER][CHAINS];
    compute_channels(scene, ends, values);

    const struct layout *layout = &scene->layout;
    for (uint32_t i = 0; i < layout->count; i++) {
        const struct channel *channel = &layout->channel[i];
        const vec *wide = values[channel->kind];
        if (channel->type == TYPE_F64) {
            scatter(wide, sizeof(double), slots, count, layout->depth, tuples + channel->offset);
            continue;
        }
        vec_u32 narrow[CHAINS];
        EACH_CHAIN (k)
            narrow[k] = channel->type == TYPE_U32
                            ? to_u32(wide[k])
                            : (vec_u32) __builtin_convertvector(wide[k], vec_f32);
        scatter(narrow, sizeof(uint32_t), slots, count, layout->depth, tuples + channel->offset);
    }
}
