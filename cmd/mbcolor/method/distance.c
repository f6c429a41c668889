#include "cmd/mbcolor/fit/fit.h"
#include "cmd/mbcolor/method/method.h"

enum { FINENESS = 5 };

/* The palette ends at the set, and is halfway back one pixel from it. */
static void prepare(struct frame *frame)
{
    struct curve *curve = &frame->curve;
    curve_make(curve, 0x1p-20, 0x1p26, FINENESS);
    for (uint32_t i = 0; i <= curve->pieces; i++)
        curve->value[i] = (float)(1 / (1 + sqrt(curve_knot(curve, i) / frame->pixel_size)));
}

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    choose_by_curve(frame, chunk, chunk->extra, index);
}

const struct method method_distance = {
    .name = "distance",
    .extra_is_enough = true,
    .uses_palette = true,
    .fill_table = fill_with_palette,
    .prepare = prepare,
    .choose = choose,
};
