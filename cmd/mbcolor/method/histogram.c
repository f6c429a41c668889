#include "cmd/mbcolor/fit/fit.h"
#include "cmd/mbcolor/frame/chunk.h"
#include "cmd/mbcolor/method/method.h"
#include "common/base/alloc.h"

enum { FINENESS = 11 };

/* The curve's pieces are the bins, so the rank is exact at their edges and linear between. */
static void prepare(struct frame *frame)
{
    if (frame->film_fit)
        return;
    double least, most;
    frame_range(frame, &least, &most);
    const double margin = MAX((most - least) * 0x1p-20, 0x1p-16);
    frame->base = least - margin;

    struct curve *curve = &frame->curve;
    curve_make(curve, margin, most - frame->base, FINENESS);
    uint64_t *counts = xcalloc(curve->pieces, sizeof *counts), total = 0, below = 0;
    struct chunk chunk;
    for (uint64_t next = 0; chunk_next(&chunk, frame, &next);)
        for (size_t i = 0; i < chunk.count; i++)
            if (chunk.mu[i] < INFINITY) {
                counts[curve_piece(curve, (float)(chunk.mu[i] - frame->base))]++;
                total++;
            }

    /* A position of exactly 1 would begin the palette's next pass. */
    for (uint32_t i = 0; i < curve->pieces; i++) {
        below += counts[i];
        curve->value[i + 1] = (float)((double)below / (double)MAX(total, 1) * (1 - 0x1p-20));
    }
    free(counts);
}

static void choose(const struct frame *frame, const struct chunk *chunk, uint32_t *index)
{
    /* Ranks differ from frame to frame. The fit of a film is the nearest that holds still. */
    if (frame->film_fit)
        fit_choose(frame, chunk, chunk->mu, index);
    else
        choose_by_curve(frame, chunk, chunk->mu, index);
}

const struct method method_histogram = {
    .name = "histogram",
    .needs_whole_frame = true,
    .uses_palette = true,
    .fill_table = fill_with_palette,
    .prepare = prepare,
    .choose = choose,
};
