/* Fraktaler 3 and rust-fractal .toml. The first has its keys in tables, and the second does not. */
#include "cmd/mbimport/syntax/toml.h"
#include "cmd/mbimport/import.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/number.h"

#include <string.h>

static const struct fixed_value fixed[] = {
    {.key = "formula.power", .usual = 2, .otherwise = "other powers"},
    {.key = "formula.abs_x", .usual = 0, .otherwise = "other formulas"},
    {.key = "formula.abs_y", .usual = 0, .otherwise = "other formulas"},
    {.key = "formula.neg_x", .usual = 0, .otherwise = "other formulas"},
    {.key = "formula.neg_y", .usual = 0, .otherwise = "other formulas"},
    {.key = "transform.stretch_amount", .usual = 0, .otherwise = "skewed views"},
    {.key = "transform.exponential_map", .usual = 0, .otherwise = "other planes"},
    {.key = "fractal_power", .usual = 2, .otherwise = "other powers"},
    {.key = "fractal_type", .usual = 0, .otherwise = "other formulas"},
};

struct reading {
    struct location *location;
    bool in_tables;
};

static bool recognizes(struct source *source)
{
    static const char *const starts[] = {"location", "[location", "[bailout", "bailout.", "program",
                                         "real",     "imag",      "zoom",     "[[formula"};
    for (char *line; (line = source_line(source));)
        for (size_t i = 0; i < LENGTH(starts); i++) {
            const char *rest = after_start(line, starts[i]);
            if (rest && (strchr(starts[i], '.') || (*rest && strchr("=.]", *rest))))
                return true;
        }
    return false;
}

static bool is_key(const char *key, const char *in_table, const char *flat)
{
    return !strcasecmp(key, in_table) || !strcasecmp(key, flat);
}

static bool read_side(uint32_t *side, const char *key, const char *value, struct fault *fault)
{
    return number_whole(value, 1, MAX_SIDE, side, fault) || FAIL_WITHIN(fault, "%s", key);
}

static bool check_formula(const char *key, char *value, struct fault *fault)
{
    if (!strcasecmp(key, "formula") || !strcasecmp(key, "formula.opcodes")) {
        const char *rest = after_start(value, "sqr add");
        return (rest && !*rest) ||
               FAIL(fault, "%s %.40s: we do not draw other formulas", key, value);
    }
    if (!strcasecmp(key, "fractal_type") && !strcasecmp(value, "mandelbrot"))
        return true;
    return require_fixed(fixed, LENGTH(fixed), key, value, fault);
}

static bool visit(void *context, const char *key, char *value, struct fault *fault)
{
    struct reading *reading = context;
    struct location *location = reading->location;
    struct view *view = &location->view;
    reading->in_tables |= strchr(key, '.') || !strcasecmp(key, "program");

    /* Passing over these would put the default centre in their place. */
    if (is_key(key, "re", "im") || is_key(key, "x", "y"))
        return FAIL(fault, "%s: the centre's keys are real and imag", key);
    if (is_key(key, "location.real", "real"))
        return read_once(&view->x, key, value, fault);
    if (is_key(key, "location.imag", "imag"))
        return read_once(&view->y, key, value, fault);
    if (is_key(key, "location.zoom", "zoom"))
        return read_zoom(location, 4, key, value, fault);
    if (is_key(key, "bailout.iterations", "iterations"))
        return read_limit(location, key, value, fault);
    if (is_key(key, "transform.rotate", "rotate"))
        return read_real(&view->rotate, key, value, fault);
    if (is_key(key, "image.width", "image_width"))
        return read_side(&view->width, key, value, fault);
    if (is_key(key, "image.height", "image_height"))
        return read_side(&view->height, key, value, fault);
    return check_formula(key, value, fault);
}

static bool read_toml(struct source *source, struct location *location, struct fault *fault)
{
    struct reading reading = {.location = location};
    if (!toml_read(source, visit, &reading, fault))
        return false;

    /* Each program leaves out what is at its default. */
    struct view *view = &location->view;
    view->x = view->x ? view->x : xstrdup(reading.in_tables ? "0" : "-0.75");
    view->y = view->y ? view->y : xstrdup("0");
    location->extent = location->extent ? location->extent : xstrdup("4");
    view->limit = view->limit ? view->limit : reading.in_tables ? 1024 : 1000;
    if (reading.in_tables) {
        view->width = view->width ? view->width : 1024;
        view->height = view->height ? view->height : 576;
    }
    return true;
}

const struct text_format format_toml = {.recognizes = recognizes, .read_one = read_toml};
