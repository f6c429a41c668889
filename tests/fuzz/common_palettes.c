/* Every palette format. A palette that is read must give colours within range. */
#include "common/palette/file.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text text;
    struct source source;
    struct palette palette;
    struct fault fault;
    text_attach(&text, open_bytes(data, size), "input");
    if (!source_read(&source, &text, &fault))
        return 0;
    if (palette_parse(&palette, &source, size % 8 ? NULL : "First", &fault)) {
        for (int i = 0; i <= 16; i++) {
            const struct color color = palette_at(&palette, i / 16.0, &color_defaults);
            const double levels[] = {color.r, color.g, color.b, color.alpha};
            for (size_t k = 0; k < LENGTH(levels); k++)
                if (!(levels[k] > -1e-9 && levels[k] < 1 + 1e-9))
                    abort();
        }
        palette_free(&palette);
    }
    source_free(&source);
    return 0;
}
