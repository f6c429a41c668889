/* From the values of channels to the tuples of a field. */
#pragma once

#include "cmd/mbcompute/kernel/channels_tmpl.h"
#include "cmd/mbcompute/kernel/grid_tmpl.h"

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

/* In an exponential map, samples lie further apart the further out their row is. */
OUTLINE void scale_by_row(const struct grid *grid, uint64_t first, const uint32_t *slots,
                          size_t count, vec distance[CHAINS])
{
    const uint64_t col = first % grid->width, row = first / grid->width;
    double cols[GROUP] = {0};
    for (size_t i = 0; i < count; i++)
        cols[i] = (double)(col + (slots ? slots[i] : i));
    EACH_CHAIN (k)
        distance[k] /= exp_map_scale(grid, grid_cells(grid, load(cols + k * LANES), (double)row).v);
}

/* Writes the first `count` lanes to the tuples numbered in `slots`, or in a row if that is NULL.
 * Tuple 0 is that of sample `first`. */
OUTLINE void write_tuples(const struct scene *scene, const struct ends *ends, uint64_t first,
                          const uint32_t *slots, size_t count, unsigned char *tuples)
{
    vec values[CHANNEL_OTHER][CHAINS];
    compute_channels(scene, ends, values);
    if (scene->grid.octaves > 0 && scene->wants[CHANNEL_DISTANCE])
        scale_by_row(&scene->grid, first, slots, count, values[CHANNEL_DISTANCE]);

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
