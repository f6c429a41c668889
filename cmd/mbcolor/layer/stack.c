#include "cmd/mbcolor/layer/stack.h"

#include "cmd/mbcolor/frame/chunk.h"
#include "cmd/mbcolor/layer/inside.h"

/* At this many samples from the set, half of a texture is left. */
#define FINEST 2.5f

extern const struct layer layer_stripes, layer_ripples, layer_cells, layer_contours, layer_traps,
    layer_glow, layer_light, layer_slope_light, layer_filaments;

/* From the bottom up. */
static const struct layer *const layers[] = {
    &layer_glow,        &layer_stripes, &layer_ripples,  &layer_traps,     &layer_light,
    &layer_slope_light, &layer_cells,   &layer_contours, &layer_filaments,
};

_Static_assert(LENGTH(layers) <= 32, "each has a bit of the frame's layers_on");

void layers_choose(struct frame *frame)
{
    frame->layers_on = 0;
    for (size_t i = 0; i < LENGTH(layers); i++)
        if (layers[i]->is_on(frame->settings))
            frame->layers_on |= 1u << i;
}

/* Turns four colours at a time from rows into columns. */
VECTORISED static void look_up(const radiance *table, const uint32_t index[restrict CHUNK],
                               struct colors *restrict colors)
{
    for (size_t i = 0; i < CHUNK; i += 4) {
        const radiance a = table[index[i]], b = table[index[i + 1]];
        const radiance c = table[index[i + 2]], d = table[index[i + 3]];
        const radiance ab_low = {a[0], b[0], a[1], b[1]}, ab_high = {a[2], b[2], a[3], b[3]};
        const radiance cd_low = {c[0], d[0], c[1], d[1]}, cd_high = {c[2], d[2], c[3], d[3]};
        const radiance columns[] = {__builtin_shufflevector(ab_low, cd_low, 0, 1, 4, 5),
                                    __builtin_shufflevector(ab_low, cd_low, 2, 3, 6, 7),
                                    __builtin_shufflevector(ab_high, cd_high, 0, 1, 4, 5),
                                    __builtin_shufflevector(ab_high, cd_high, 2, 3, 6, 7)};
        memcpy(colors->r + i, &columns[0], sizeof *columns);
        memcpy(colors->g + i, &columns[1], sizeof *columns);
        memcpy(colors->b + i, &columns[2], sizeof *columns);
        memcpy(colors->alpha + i, &columns[3], sizeof *columns);
    }
}

VECTORISED static void read_distance(const struct frame *frame, struct surface *surface)
{
    surface_read(frame, surface, "distance", 1e-12f, 1e12f, surface->distance);
    const float thousandths = 1000 / (float)frame->screen_size;
    const float finest = FINEST * (float)frame->sample_size;
    for (size_t i = 0; i < CHUNK; i++) {
        const float square = surface->distance[i] * surface->distance[i];
        surface->detail[i] = square / (square + finest * finest);
        surface->distance[i] *= thousandths;
    }
}

static void shape(const struct frame *frame, struct surface *surface)
{
    memset(surface->fall_out, 0, sizeof surface->fall_out);
    memset(surface->fall_left, 0, sizeof surface->fall_left);
    memset(surface->chunk.shift, 0, sizeof surface->chunk.shift);
    if (frame->distance)
        read_distance(frame, surface);
    for (size_t i = 0; i < LENGTH(layers); i++)
        if (layers[i]->shape && frame->layers_on & 1u << i)
            layers[i]->shape(frame, surface);
    surface->chunk.is_shifted = frame->settings->tint != 0;
}

void layers_paint(const struct frame *frame, struct surface *surface)
{
    struct chunk *chunk = &surface->chunk;
    chunk_read(chunk, frame, surface->run.tuples, surface->run.count);
    if (!chunk->outside) {
        surface->color = (struct colors){0};
    } else {
        if (frame->is_layered)
            shape(frame, surface);
        uint32_t index[CHUNK];
        chunk_choose(chunk, frame, index);
        look_up(frame->table->radiances, index, &surface->color);
        for (size_t i = 0; i < LENGTH(layers); i++)
            if (layers[i]->shade && frame->layers_on & 1u << i)
                layers[i]->shade(frame, surface);
    }
    if (chunk->outside < chunk->count)
        paint_inside(frame, surface);
}
