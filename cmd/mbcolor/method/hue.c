#include "cmd/mbcolor/method/method.h"
#include "common/base/die.h"

static void fill_table(struct table *table, const struct color_settings *settings)
{
    const uint32_t last = settings->depth == DEPTH_16 ? 1 << 18 : 1 << 14;
    const double turn = isnan(settings->hue) ? 0 : settings->hue;
    for (uint32_t i = 0; i <= last; i++) {
        const double s = (double)i / last;
        table_add(table, color_from_hsv((struct hsv){360 * (1 - s) + turn, 1 - s, s}, 1));
    }
}

static void prepare(struct frame *frame)
{
    if (!frame->field.limit)
        die("-m hue needs the iteration limit, and this field has no limit= in its TUPLTYPE");
    frame->scale = 1 / (double)frame->field.limit;
}

const struct method method_hue = {
    .name = "hue",
    .applies_hue = true,
    .inside = 0xffffff, /* where the formula ends */
    .fill_table = fill_table,
    .prepare = prepare,
    .choose = choose_by_share,
};
