#include "cmd/mbcolor/method/method.h"

VECTORISED void chunk_choose(const struct chunk *chunk, const struct frame *frame,
                             uint32_t index[restrict CHUNK])
{
    _Static_assert(INSIDE_INDEX == 0, "zeroing makes it");
    memset(index, 0, CHUNK * sizeof *index);
    if (!chunk->outside)
        return;
    frame->method->choose(frame, chunk, index);
    if (chunk->outside < CHUNK)
        for (size_t i = 0; i < CHUNK; i++)
            index[i] &= (float)chunk->mu[i] < INFINITY ? UINT32_MAX : 0;
}

void fill_with_palette(struct table *table, const struct color_settings *settings)
{
    struct palette palette;
    palette_load(&palette, settings->palette);
    table_add_palettes(table, &palette, 1, settings);
    palette_free(&palette);
}

void choose_by_share(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    const double last = frame->table->method_end - FIRST_INDEX - 1;
    for (size_t i = 0; i < chunk->count; i++)
        index[i] = FIRST_INDEX + (uint32_t)(CLAMP(chunk->mu[i] * frame->scale, 0, 1) * last + 0.5);
}
