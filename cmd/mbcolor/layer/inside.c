#include "cmd/mbcolor/layer/inside.h"

#define GOLDEN_TURN 0x9e3779b9u /* periods that are near, or multiples, land far apart */
#define DRIFT 0.16f /* passes along the palette from the centre of a component to its edge */

void inside_fill_table(struct table *table, const struct color_settings *settings)
{
    if (!color_paints_inside(settings))
        return;
    struct palette palette;
    palette_load(&palette, settings->inside_palette ? settings->inside_palette : settings->palette);
    for (uint32_t i = 0; i < INSIDE_STEPS; i++)
        table_add(table, palette_at(&palette, i / (INSIDE_STEPS - 1.0), settings));
    palette_free(&palette);
}

/* Each component is a dome, brightest at its centre. One whose cycle was not found is left dark,
 * like the rim that it lies in. */
VECTORISED static void choose(const struct frame *frame, const struct surface *surface,
                              float position[restrict CHUNK], float cover[restrict CHUNK])
{
    float period[CHUNK], multiplier[CHUNK];
    surface_read(frame, surface, "period", 0, 2e9f, period);
    surface_read(frame, surface, "multiplier", 0, 1, multiplier);
    const float strength = (float)frame->settings->inside_strength;
    const float by_period = frame->settings->inside_method == INSIDE_PERIOD ? 1 : 0;
    for (size_t i = 0; i < CHUNK; i++) {
        const uint32_t turn = (uint32_t)(int32_t)period[i] * GOLDEN_TURN;
        const float square = multiplier[i] * multiplier[i];
        const float passes = (float)(int32_t)(turn >> 8) * 0x1p-23f + DRIFT * square;
        const float folded = fabsf(passes - 2 * nearest(passes / 2));
        const float dome = (1 - square * square) * (1 - 0.7f * square);
        position[i] = mix(1 - multiplier[i], folded, by_period);
        cover[i] = period[i] > 0 ? strength * mix(1, dome, by_period) : 0;
    }
}

VECTORISED static void paint_flat(struct surface *surface, radiance flat)
{
    struct colors *colors = &surface->color;
    for (size_t i = 0; i < CHUNK; i++) {
        const bool escaped = (float)surface->chunk.mu[i] < INFINITY;
        const float r = colors->r[i], g = colors->g[i], b = colors->b[i], alpha = colors->alpha[i];
        colors->r[i] = escaped ? r : flat[0];
        colors->g[i] = escaped ? g : flat[1];
        colors->b[i] = escaped ? b : flat[2];
        colors->alpha[i] = escaped ? alpha : flat[3];
    }
}

void paint_inside(const struct frame *frame, struct surface *surface)
{
    const struct table *table = frame->table;
    const radiance flat = table->radiances[INSIDE_INDEX];
    if (!color_paints_inside(frame->settings)) {
        paint_flat(surface, flat);
        return;
    }
    float position[CHUNK], cover[CHUNK];
    choose(frame, surface, position, cover);
    const radiance *palette = table->radiances + table->method_end;
    for (size_t i = 0; i < surface->run.count; i++)
        if (surface->chunk.mu[i] == INFINITY) {
            const radiance color = palette[(uint32_t)(position[i] * (INSIDE_STEPS - 1) + 0.5f)];
            colors_set(&surface->color, i, flat + (color - flat) * cover[i]);
        }
}
