#include "cmd/mbcolor/list.h"

#include "common/cli/output.h"
#include "common/color/looks.h"
#include "common/color/palettes.h"
#include "common/palette/palette.h"
#include "common/pipeline/color_methods.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SWATCH_CELLS = 32 };

static bool to_terminal(const char *path)
{
    return !path && isatty(STDOUT_FILENO);
}

static bool shows_color(void)
{
    const char *refused = getenv("NO_COLOR"), *terminal = getenv("TERM");
    return !(refused && *refused) && !(terminal && !strcmp(terminal, "dumb"));
}

static void print_swatch(struct output *out, const struct named_palette *named)
{
    struct palette palette;
    palette_of_named(&palette, named);
    for (int i = 0; i < SWATCH_CELLS; i++) {
        const struct color c = palette_at(&palette, i / (SWATCH_CELLS - 1.0), &color_defaults);
        output_format(out, "\033[48;2;%.0f;%.0f;%.0fm ", c.r * 255, c.g * 255, c.b * 255);
    }
    output_format(out, "\033[0m ");
    palette_free(&palette);
}

void list_palettes(const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (const struct named_palette *named = named_palettes; named->name; named++) {
        if (!to_terminal(path)) {
            output_format(out, "%s\n", named->name);
            continue;
        }
        output_format(out, "%-14s", named->name);
        if (shows_color())
            print_swatch(out, named);
        output_format(out, "%s\n", named->character);
    }
    output_close(out);
}

void list_methods(const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (const struct color_method *method = color_methods; method->name; method++)
        if (to_terminal(path))
            output_format(out, "%-11s%s\n", method->name, method->summary);
        else
            output_format(out, "%s\n", method->name);
    output_close(out);
}

void list_looks(const char *path)
{
    struct output *out = output_open(path, OUTPUT_TEXT);
    for (const struct look *look = looks; look->name; look++) {
        output_format(out, "%s", look->name);
        for (const char *const *word = look->options; *word; word++)
            output_format(out, " %s", *word);
        output_format(out, "\n");
    }
    output_close(out);
}
