#include "cmd/mbcolor/fit/fit.h"
#include "cmd/mbcolor/method/method.h"

static void fill_table(struct table *table, const struct color_settings *settings)
{
    struct palette palettes[2];
    palette_load(&palettes[0], settings->palette);
    if (settings->palette2)
        palette_load(&palettes[1], settings->palette2);
    else
        palette_contrast(&palettes[1], &palettes[0], settings);
    table_add_palettes(table, palettes, LENGTH(palettes), settings);
    palette_free(&palettes[0]);
    palette_free(&palettes[1]);
}

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    fit_choose(frame, chunk, chunk->mu, index);
    for (size_t i = 0; i < chunk->count; i++)
        index[i] += chunk->extra[i] < 0 ? frame->table->ring : 0;
}

const struct method method_binary = {
    .name = "binary",
    .uses_palette = true,
    .uses_second_palette = true,
    .is_fitted = true,
    .fill_table = fill_table,
    .prepare = fit_prepare,
    .choose = choose,
};
