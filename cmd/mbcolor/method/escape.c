#include "cmd/mbcolor/fit/fit.h"
#include "cmd/mbcolor/method/method.h"
#include "common/base/limits.h"

/* The survey is of mu, which lies this far above the count on average. */
static void prepare(struct frame *frame)
{
    fit_prepare(frame);
    if (frame->field.surveyed)
        frame->base -= 0.5 - log2(log(MAX(frame->field.bailout, 2))) / log2(frame->field.power);
}

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    double counts[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        counts[i] = i < chunk->count ? CLAMP(chunk->extra[i], 0, MAX_ITERATIONS) : 0;
    fit_choose(frame, chunk, counts, index);
}

const struct method method_escape = {
    .name = "escape",
    .extra_is_enough = true,
    .uses_palette = true,
    .is_fitted = true,
    .fill_table = fill_with_palette,
    .prepare = prepare,
    .choose = choose,
};
