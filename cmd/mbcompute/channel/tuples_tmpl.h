/*
 * From the ends of orbits to the tuples of a field.
 *
 * Speed: the usual layouts are written a vector at a time, which gains 1.2 times on spiral.
 * A group in which nothing escaped needs no arithmetic, which gains 2.2 times in a view inside the
 * cardioid.
 */
#pragma once

#include "cmd/mbcompute/channel/doubles_tmpl.h"
#include "cmd/mbcompute/channel/floats_tmpl.h"
#include "cmd/mbcompute/scene/grid_tmpl.h"

/* The values of each kind of channel. They end up in the member that has the channel's size. */
struct values {
    vec bits64[CHANNEL_OTHER][CHAINS];
    words bits32[CHANNEL_OTHER][PAIRS];
};

/* From the precision that a channel was worked out in, to its type. */
INLINE void convert(struct values *values, const struct channel *channel, bool in_floats)
{
    vec *bits64 = values->bits64[channel->kind];
    words *bits32 = values->bits32[channel->kind];
    if (channel->type == TYPE_U32)
        EACH_PAIR (p)
            bits32[p] = words_of_pair(bits64, p);
    else if (channel->type == TYPE_F32 && !in_floats)
        EACH_PAIR (p)
            bits32[p] = (words)floats_of_pair(bits64, p);
    else if (channel->type == TYPE_F64 && in_floats)
        EACH_CHAIN (k)
            bits64[k] = half_of((floats)bits32[k / 2], k % 2);
}

INLINE void scatter(const void *values, const size_t size, const size_t offsets[GROUP],
                    unsigned char *to)
{
#pragma GCC unroll 48
    for (size_t i = GROUP; i--;)
        memcpy(to + offsets[i], (const char *)values + i * size, size);
}

/* Lanes past `count` are written over the tuple of lane 0, and lane 0 itself is written last. */
OUTLINE void scatter_channels(const struct layout *layout, const struct values *values,
                              const uint32_t *slots, size_t count, unsigned char *tuples)
{
    size_t offsets[GROUP];
    for (size_t i = 0; i < GROUP; i++) {
        const size_t lane = i < count ? i : 0;
        offsets[i] = (slots ? slots[lane] : lane) * layout->depth;
    }
    for (uint32_t i = 0; i < layout->count; i++) {
        const struct channel *channel = &layout->channel[i];
        if (channel->type == TYPE_F64)
            scatter(values->bits64[channel->kind], sizeof(double), offsets,
                    tuples + channel->offset);
        else
            scatter(values->bits32[channel->kind], sizeof(float), offsets,
                    tuples + channel->offset);
    }
}

/* Whole groups of the usual layouts, of one or three channels of 32 bits, go a vector at a time. */
INLINE void weave(const struct layout *layout, const size_t channels, const struct values *values,
                  unsigned char *restrict tuples)
{
    EACH_PAIR (p) {
        words woven[3];
#pragma GCC unroll 3
        for (size_t i = 0; i < channels; i++)
            woven[i] = values->bits32[layout->channel[i].kind][p];
        if (channels == 3)
            interleave_three(woven);
#pragma GCC unroll 3
        for (size_t i = 0; i < channels; i++)
            memcpy(tuples + (p * channels + i) * sizeof *woven, &woven[i], sizeof *woven);
    }
}

/* In an exponential map, samples lie further apart the further out their row is. */
OUTLINE void scale_by_row(const struct scene *scene, uint64_t first, const uint32_t *slots,
                          size_t count, struct values *values)
{
    const struct grid *grid = &scene->grid;
    const uint64_t col = first % grid->width, row = first / grid->width;
    double cols[GROUP] = {0};
    for (size_t i = 0; i < count; i++)
        cols[i] = (double)(col + (slots ? slots[i] : i));
    vec scale[CHAINS];
    EACH_CHAIN (k)
        scale[k] = exp_map_scale(grid, grid_cells(grid, load(cols + k * LANES), (double)row).v);
    words *bits32 = values->bits32[CHANNEL_DISTANCE];
    if (scene->in_floats[CHANNEL_DISTANCE])
        EACH_PAIR (p)
            bits32[p] = (words)((floats)bits32[p] / floats_of_pair(scale, p));
    else
        EACH_CHAIN (k)
            values->bits64[CHANNEL_DISTANCE][k] /= scale[k];
}

INLINE void set_inside(const struct layout *layout, struct values *values)
{
    for (uint32_t i = 0; i < layout->count; i++) {
        const enum channel_kind kind = layout->channel[i].kind;
        EACH_PAIR (p)
            values->bits32[kind][p] = (words)splat_floats(kind == CHANNEL_MU ? INFINITY : 0);
    }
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
        values.bits64[CHANNEL_ITER][k] =
            pick(at.escaped[k], ends->n[k], splat((double)scene->limit));
    if (scene->needs_cycle)
        EACH_CHAIN (k) {
            values.bits64[CHANNEL_PERIOD][k] = only((mask)~at.escaped[k], ends->period[k]);
            values.bits64[CHANNEL_MULTIPLIER][k] = only((mask)~at.escaped[k], ends->multiplier[k]);
        }
    if (!any)
        set_inside(layout, &values);
    else if (scene->needs_floats)
        compute_in_floats(scene, ends, &at, values.bits32);
    if (scene->needs_doubles)
        compute_in_doubles(scene, ends, values.bits64);
    if (scene->grid.octaves > 0 && scene->wants[CHANNEL_DISTANCE])
        scale_by_row(scene, first, slots, count, &values);
    for (uint32_t i = 0; i < layout->count; i++)
        convert(&values, &layout->channel[i], scene->in_floats[layout->channel[i].kind]);

    const bool whole = !slots && CHAINS % 2 == 0 && count == GROUP &&
                       layout->depth == layout->count * sizeof(float);
    if (whole && layout->count == 1)
        weave(layout, 1, &values, tuples);
    else if (whole && layout->count == 3)
        weave(layout, 3, &values, tuples);
    else
        scatter_channels(layout, &values, slots, count, tuples);
}
