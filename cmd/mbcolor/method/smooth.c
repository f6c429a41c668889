#include "cmd/mbcolor/fit/fit.h"
#include "cmd/mbcolor/method/method.h"

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    fit_choose(frame, chunk, chunk->mu, index);
}

const struct method method_smooth = {
    .name = "smooth",
    .uses_palette = true,
    .is_fitted = true,
    .fill_table = fill_with_palette,
    .prepare = fit_prepare,
    .choose = choose,
};
