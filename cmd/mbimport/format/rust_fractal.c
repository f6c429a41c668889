/* rust-fractal .toml: keys in no table. It leaves out what is at its default. */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/formula/fold.h"
#include "common/text/toml.h"

#define OTHER_KEYS \
    "palette* lighting* glitch_* frame* zoom_scale approximation_order series_approximation_* " \
    "valid_iteration_* probe_sampling data_storage_interval display_glitches remove_centre " \
    "auto_adjust_iterations export show_output experimental analytic_derivative coloring_type " \
    "jitter* stripe_scale distance_* iteration_division window_*"

enum { USUAL_LIMIT = 1000, UNZOOMED = 4 };

static const struct formula_name formulas[] = {
    {.name = "mandelbrot"},
    {.name = "0"},
    {.name = "burningship", .step = {.folds = ABS_X | ABS_Y}},
    {0},
};

static bool recognizes(struct source *source)
{
    return source_has_key(source, "real imag zoom", "=");
}

static bool visit(void *context, const char *key, char *value, struct fault *fault)
{
    struct location *location = context;
    struct view *view = &location->view;
    if (!value)
        return refuse_unknown("rust-fractal", key, fault);
    if (is_among(key, "re im x y"))
        return FAIL(fault, "%s: the centre's keys are real and imag", key);
    if (is_among(key, "zoom iterations rotate image_width image_height fractal_type fractal_power"))
        warn_if_repeated(location, key);
    if (is_among(key, "real imag"))
        return read_once(is_among(key, "real") ? &view->x : &view->y, key, value, fault);
    if (is_among(key, "zoom"))
        return read_zoom(location, UNZOOMED, key, value, fault);
    if (is_among(key, "iterations"))
        return read_limit(location, key, value, fault);
    if (is_among(key, "rotate"))
        return read_real(&view->rotate, key, value, fault);
    if (is_among(key, "image_width"))
        return read_side(&view->width, key, value, fault);
    if (is_among(key, "image_height"))
        return read_side(&view->height, key, value, fault);
    if (is_among(key, "fractal_type"))
        return read_formula_name(location, formulas, key, value, fault);
    if (is_among(key, "fractal_power"))
        return read_power(location, key, value, fault);
    return is_among(key, OTHER_KEYS) || refuse_unknown("rust-fractal", key, fault);
}

static bool read_rust_fractal(struct source *source, struct location *location, struct fault *fault)
{
    struct view *view = &location->view;
    if (!toml_read(source, visit, location, fault))
        return false;
    source_rewind(source);
    if (!view->x && !view->y)
        return FAIL(fault, "it has no real or imag");
    fill_defaults(location, "-0.75", UNZOOMED, USUAL_LIMIT);
    view->axis_down = true;
    return true;
}

const struct text_format format_rust_fractal = {
    .recognizes = recognizes, .read_one = read_rust_fractal, .palette = &palette_rust_fractal};
