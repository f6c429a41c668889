#include "cmd/mbcolor/method/method.h"

#include "common/base/die.h"
#include "common/text/nearest.h"

#include <strings.h>

const struct method *const methods[] = {
    &method_smooth, &method_escape,    &method_binary,   &method_mask, &method_gray,
    &method_hue,    &method_histogram, &method_distance, NULL,
};

const struct method *method_find(const struct color_settings *settings)
{
    if (!settings->method)
        return isnan(settings->hue) || settings->palette ? &method_smooth : &method_hue;
    for (const struct method *const *method = methods; *method; method++)
        if (!strcasecmp(settings->method, (*method)->name))
            return *method;

    struct buffer names = {0};
    for (const struct method *const *method = methods; *method; method++)
        buffer_format(&names, "%s%s", names.length ? ", " : "", (*method)->name);
    die_usage("no method '%.40s'%s; there are %s", settings->method,
              hint_among(settings->method, names.data).text, names.data);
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
