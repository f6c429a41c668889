#include "cmd/mbcolor/method/method.h"

static void fill_table(struct table *table, const struct color_settings *settings)
{
    (void)settings;
    table_add(table, (struct color){.alpha = 0});
}

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    (void)frame;
    for (size_t i = 0; i < chunk->count; i++)
        index[i] = FIRST_INDEX;
}

const struct method method_mask = {
    .name = "mask",
    .is_blank = true,
    .fill_table = fill_table,
    .choose = choose,
};
