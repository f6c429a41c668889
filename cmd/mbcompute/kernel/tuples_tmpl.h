/* From the values of channels to the tuples of a field. */
#pragma once

#include "cmd/mbcompute/kernel/float_channels_tmpl.h"
#include "cmd/mbcompute/kernel/grid_tmpl.h"

/* By kind. A channel of 64 bits is in the first, and one of 32 bits ends up in the second. */
struct values {
    vec wide[CHANNEL_OTHER][CHAINS];
    words narrow[CHANNEL_OTHER][PAIRS];
};

INLINE void narrow(struct values *values, const struct channel *channel)
{
    const vec *wide = values->wide[channel->kind];
    if (channel->type == TYPE_U32)
        EACH_PAIR(p)
    values->narrow[channel->kind][p] = words_of_pair(wide, p);
    else if (channel->type == TYPE_F32) EACH_PAIR(p) values->narrow[channel->kind][p] =
        (words)floats_of_pair(wide, p);
}

INLINE void scatter(const void *values, const size_t size, const uint32_t *slots, size_t count,
                    size_t depth, unsigned char *to)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        memcpy(to + (slots ? slots[i] : i) * depth, (const char *)values + i * size, size);
}

INLINE void scatter_channels(const struct layout *layout, const struct values *values,
                             const uint32_t *slots, size_t count, unsigned char *tuples)
{
    for (uint32_t i = 0; i < layout->count; i++) {
        const struct channel *channel = &layout->channel[i];
        unsigned char *to = tuples + channel->offset;
        if (channel->type == TYPE_F64)
            scatter(values->wide[channel->kind], sizeof(double), slots, count, layout->depth, to);
        else
            scatter(values->narrow[channel->kind], sizeof(float), slots, count, layout->depth, to);
    }
}

/* Whole groups of the usual layouts, of one or three narrow channels, go a vector at a time. */
INLINE void weave(const struct layout *layout, const size_t channels, const struct values *values,
                  unsigned char *restrict tuples)
{
    EACH_PAIR(p)
    {
        words woven[3];
#pragma GCC unroll 3
        for (size_t i = 0; i < channels; i++)
            woven[i] = values->narrow[layout->channel[i].kind][p];
        if (channels == 3)
            interleave_three(woven);
#pragma GCC unroll 3
        for (size_t i = 0; i < channels; i++)
            memcpy(tuples + (p * channels + i) * sizeof *woven, &woven[i], sizeof *woven);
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
    const struct layout *layout = &scene->layout;
    struct values values;
    struct escapes at;
    const bool any = find_escapes(scene, ends, &at);
    EACH_CHAIN (k)
        values.wide[CHANNEL_ITER][k] = pick(at.escaped[k], ends->n[k], splat(scene->limit));
    if (!any)
        EACH_PAIR(p)
        {
            values.narrow[CHANNEL_MU][p] = (words)splat_floats(INFINITY);
            values.narrow[CHANNEL_ANGLE][p] = (words){0};
        }
    else if (scene->in_floats[CHANNEL_MU] || scene->in_floats[CHANNEL_ANGLE])
        compute_in_floats(scene, ends, &at, values.narrow);
    if (scene->needs_doubles)
        compute_in_doubles(scene, ends, values.wide);
    if (scene->grid.octaves > 0 && scene->wants[CHANNEL_DISTANCE])
        scale_by_row(&scene->grid, first, slots, count, values.wide[CHANNEL_DISTANCE]);
    for (uint32_t i = 0; i < layout->count; i++)
        if (!scene->in_floats[layout->channel[i].kind])
            narrow(&values, &layout->channel[i]);

    const bool whole =
        CHAINS % 2 == 0 && count == GROUP && layout->depth == layout->count * sizeof(float);
    if (slots)
        scatter_channels(layout, &values, slots, count, tuples);
    else if (whole && layout->count == 1)
        weave(layout, 1, &values, tuples);
    else if (whole && layout->count == 3)
        weave(layout, 3, &values, tuples);
    else
        scatter_channels(layout, &values, NULL, count, tuples);
}
