#include "common/palette/file.h"

#include "common/text/number.h"

#include <float.h>
#include <string.h>

/* The first that recognizes a file reads it. */
static const struct palette_format *const formats[] = {
    &palette_gpl, &palette_ggr, &palette_cpt,          &palette_map,   &palette_ugr,
    &palette_kfp, &palette_par, &palette_rust_fractal, &palette_paint, &palette_list,
};

static bool parse(struct palette *palette, struct source *source, const char *entry,
                  struct fault *fault)
{
    const struct palette_format *const *format = formats;
    for (; (*format)->recognizes && !(*format)->recognizes(source); format++)
        source_rewind(source);
    source_rewind(source);

    if (entry && !(*format)->has_entries)
        return FAIL(fault, "it holds one palette, so there is no entry '%.40s'", entry);
    if (!(*format)->read(source, entry, palette, fault))
        return false;
    source_rewind(source);
    return palette->count || FAIL(fault, "it holds no colours");
}

bool palette_parse(struct palette *palette, struct source *source, const char *entry,
                   struct fault *fault)
{
    *palette = (struct palette){0};
    if (parse(palette, source, entry, fault))
        return true;
    source_locate(source, fault);
    palette_free(palette);
    return false;
}

bool is_number(const char *word)
{
    double value;
    struct fault ignored;
    return number_real(word, -DBL_MAX, DBL_MAX, &value, &ignored);
}

bool read_levels(char **cursor, uint32_t most, struct color *color, struct fault *fault)
{
    uint32_t rgb = 0;
    for (int i = 0; i < 3; i++) {
        const char *word = next_word(cursor);
        uint32_t level;
        if (!word)
            return FAIL(fault, "a colour needs three numbers, R G B");
        if (!number_whole(word, 0, most, &level, fault))
            return FAIL_WITHIN(fault, "R G B go from 0 to 255");
        rgb = rgb << 8 | MIN(level, UINT8_MAX);
    }
    *color = color_from_rgb(rgb);
    return true;
}

bool read_triples(char *list, enum level_order order, struct palette *palette, struct fault *fault)
{
    uint32_t rgb = 0, count = 0;
    while (list && *list) {
        uint32_t level;
        if (!number_whole(trim(strsep(&list, ",")), 0, UINT8_MAX, &level, fault))
            return false;
        rgb = order == BLUE_FIRST ? rgb >> 8 | level << 16 : (rgb << 8 | level) & 0xffffff;
        if (++count % 3 == 0)
            palette_add(palette, 0, color_from_rgb(rgb));
    }
    return count % 3 == 0 || FAIL(fault, "%u numbers are no whole number of triples", count);
}
