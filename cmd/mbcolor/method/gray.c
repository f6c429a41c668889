#include "cmd/mbcolor/fit/film_fit.h"
#include "cmd/mbcolor/frame/chunk.h"
#include "cmd/mbcolor/method/method.h"

static void fill_table(struct table *table, const struct color_settings *settings)
{
    const uint32_t white =
        settings->depth == DEPTH_16 || color_is_layered(settings) ? UINT16_MAX : UINT8_MAX;
    for (uint32_t i = 0; i <= white; i++) {
        const double level = (double)i / white;
        table_add(table, (struct color){level, level, level, 1});
    }
}

static void prepare(struct frame *frame)
{
    double least, most;
    if (frame->film_fit)
        most = film_fit_top(frame->film_fit);
    else
        frame_range(frame, &least, &most);
    frame->scale = 1 / MAX(most, 1e-30);
}

const struct method method_gray = {
    .name = "gray",
    .needs_whole_frame = true,
    .fill_table = fill_table,
    .prepare = prepare,
    .choose = choose_by_share,
};
