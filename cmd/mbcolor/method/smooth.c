#include "cmd/mbcolor/method/fit.h"

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    fit_choose(frame, chunk->mu, chunk->count, index);
}

const struct method method_smooth = {
    .name = "smooth",
    .summary = "the palette at mu, with no bands",
    .fill_table = fill_with_palette,
    .prepare = fit_prepare,
    .choose = choose,
};
