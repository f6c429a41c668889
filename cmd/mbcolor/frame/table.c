#include "cmd/mbcolor/frame/table.h"

#include "common/base/alloc.h"
#include "common/pipeline/color_needs.h"

/* Enough that neighbouring entries differ by about one level, even from black to white. */
enum { STEPS_PER_STOP = 256, FEWEST_STEPS = 2048, MOST_STEPS = 1 << 16 };

/* Under a dither, a step of even one level would show. */
enum { FINER_FOR_LAYERS = 4 };

radiance radiance_of(struct color color)
{
    const radiance opaque = {(float)srgb_to_linear(color.r), (float)srgb_to_linear(color.g),
                             (float)srgb_to_linear(color.b), 1};
    return opaque * (float)color.alpha;
}

static void make_room(struct table *table, uint32_t more)
{
    table->colors = buffer_reserve(&table->room, (table->count + more) * sizeof *table->colors);
}

void table_add(struct table *table, struct color color)
{
    make_room(table, 1);
    table->colors[table->count++] = color;
    table->has_alpha |= color.alpha < 1;
}

static void add_ring(struct table *table, const struct palette *palette, uint32_t steps,
                     const struct color_settings *settings)
{
    const uint32_t start = table->count;
    const bool cyclic = palette_is_cyclic(palette);
    /* A cyclic palette's last colour is its first, so it is not counted twice. */
    const double last = cyclic ? steps : MAX(steps - 1, 1);
    for (uint32_t i = 0; i < steps; i++)
        table_add(table,
                  palette_at(palette, settings->reverse ? 1 - i / last : i / last, settings));
    for (uint32_t i = 0; i < steps; i++)
        table_add(table, table->colors[start + (cyclic ? i : steps - 1 - i)]);
}

void table_add_palettes(struct table *table, const struct palette *palettes, size_t count,
                        const struct color_settings *settings)
{
    size_t steps = settings->depth == DEPTH_16 ? MOST_STEPS : FEWEST_STEPS;
    for (size_t i = 0; i < count; i++)
        steps = CLAMP(palettes[i].count * STEPS_PER_STOP, steps, MOST_STEPS);
    if (color_is_layered(settings))
        steps = MIN(steps * FINER_FOR_LAYERS, MOST_STEPS);
    if (settings->steps)
        steps = MIN(settings->steps, MOST_STEPS);

    table->ring = 2 * (uint32_t)steps;
    /* Room made a little at a time costs copies, and as much fresh memory again. */
    make_room(table, (uint32_t)count * table->ring);
    for (size_t i = 0; i < count; i++)
        add_ring(table, &palettes[i], (uint32_t)steps, settings);
}

void table_turn_hue(struct table *table, double degrees)
{
    for (uint32_t i = FIRST_INDEX; i < table->count; i++) {
        struct hsv hsv = color_to_hsv(table->colors[i]);
        hsv.hue += degrees;
        table->colors[i] = color_from_hsv(hsv, table->colors[i].alpha);
    }
}

void table_pack(struct table *table, uint32_t maxval)
{
    if (table->pixels)
        return;
    table->pixels = xcalloc(table->count, sizeof *table->pixels);
    for (uint32_t i = 0; i < table->count; i++) {
        const struct color color = table->colors[i];
        unsigned char *to = (unsigned char *)&table->pixels[i];
        to = put_level(to, color.r, maxval);
        to = put_level(to, color.g, maxval);
        to = put_level(to, color.b, maxval);
        put_level(to, color.alpha, maxval);
    }
}

void table_linearize(struct table *table)
{
    if (table->radiances)
        return;
    table->radiances = xcalloc(table->count, sizeof *table->radiances);
    for (uint32_t i = 0; i < table->count; i++)
        table->radiances[i] = radiance_of(table->colors[i]);
}
