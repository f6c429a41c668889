/* Fractadyne .fdn: lines of key=value. */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/formula/fold.h"

#include <string.h>

#define OTHER_KEYS "app format_version saved* upp auto_iter palette cycle offset aa"

/* The height at a zoom of 1, which changed in version 0.2.21. */
enum { UNZOOMED = 4, OLD_UNZOOMED = 3 };

static const struct formula_name formulas[] = {
    {.name = "Mandelbrot"},
    {.name = "Multibrot 3", .step = {.power = 3}},
    {.name = "Multibrot 4", .step = {.power = 4}},
    {.name = "Multibrot 5", .step = {.power = 5}},
    {.name = "Tricorn", .step = {.folds = NEGATE_Y}},
    {.name = "Burning Ship", .step = {.folds = ABS_X | ABS_Y}},
    {.name = "Celtic", .step = {.folds = ABS_U}},
    {.name = "Buffalo", .step = {.folds = ABS_U | ABS_V}},
    {0},
};

struct reading {
    struct location *location;
    bool julia, has_pitch, old;
    char *zoom;
    double pitch_log2;
};

static bool recognizes(struct source *source)
{
    for (char *line; (line = source_line(source));)
        if (is_among(trim(strsep(&line, "=")), "app") && line)
            return is_among(trim(line), "Fractadyne");
    return false;
}

static bool is_before_0_2_21(const char *version)
{
    if (*version != '0')
        return false;
    char *rest;
    const long minor = strtol(version + 1 + (version[1] == '.'), &rest, 10);
    const long patch = *rest == '.' ? strtol(rest + 1, NULL, 10) : 0;
    return minor < 2 || (minor == 2 && patch < 21);
}

static bool read_pair(struct reading *reading, const char *key, const char *value,
                      struct fault *fault)
{
    struct location *location = reading->location;
    struct view *view = &location->view;
    if (is_among(key, "zoom upp_log2 max_iter fractal julia julia_c_re julia_c_im"))
        warn_if_repeated(location, key);
    if (is_among(key, "center_re center_x"))
        return read_once(&view->x, key, value, fault);
    if (is_among(key, "center_im center_y"))
        return read_once(&view->y, key, value, fault);
    if (is_among(key, "zoom"))
        return is_among(value, "inf") || read_length(&reading->zoom, key, value, fault);
    if (is_among(key, "version")) {
        reading->old = is_before_0_2_21(value);
        return true;
    }
    if (is_among(key, "upp_log2"))
        return (reading->has_pitch = read_real(&reading->pitch_log2, key, value, fault));
    if (is_among(key, "max_iter"))
        return read_limit(location, key, value, fault);
    if (is_among(key, "fractal"))
        return read_formula_name(location, formulas, key, value, fault);
    if (is_among(key, "julia"))
        return read_switch(&reading->julia, key, value, fault);
    if (is_among(key, "julia_c_re"))
        return read_number(&view->julia_re, key, value, fault);
    if (is_among(key, "julia_c_im"))
        return read_number(&view->julia_im, key, value, fault);
    return is_among(key, OTHER_KEYS) || warn_of_unknown(location, key);
}

/* Older versions write a zoom past 1e308 as inf. What is left is the size of a pixel. */
static void set_extent_by_pitch(struct location *location, double pitch_log2)
{
    const uint32_t rows = location->picture_height;
    if (!rows)
        location_warn(location, "it has the size of a pixel but no zoom, so the span is a guess");
    MPFR_DECL_INIT(extent, LENGTH_BITS);
    mpfr_set_d(extent, CLAMP(pitch_log2, -1e6, 1e3), MPFR_RNDN);
    mpfr_exp2(extent, extent, MPFR_RNDN);
    mpfr_mul_d(extent, extent, rows ? rows : DEFAULT_WIDTH * DEFAULT_SHAPE, MPFR_RNDN);
    set_length(&location->extent, extent);
}

static bool read_lines(struct source *source, struct reading *reading, struct fault *fault)
{
    for (char *line; (line = source_line(source));) {
        const char *key = trim(strsep(&line, "="));
        if (*key != '#' && !(line ? read_pair(reading, key, trim(line), fault)
                                  : FAIL(fault, "expected key=value")))
            return false;
    }
    source_rewind(source);
    return true;
}

static bool read_fdn(struct source *source, struct location *location, struct fault *fault)
{
    struct reading reading = {.location = location};
    const bool valid = read_lines(source, &reading, fault);
    if (reading.zoom)
        set_extent(&location->extent, reading.old ? OLD_UNZOOMED : UNZOOMED, reading.zoom);
    else if (reading.has_pitch)
        set_extent_by_pitch(location, reading.pitch_log2);
    free(reading.zoom);
    if (!valid)
        return false;

    struct view *view = &location->view;
    if (!reading.julia) {
        replace_text(&view->julia_re, NULL);
        replace_text(&view->julia_im, NULL);
    } else if (!view->julia_re || !view->julia_im) {
        return FAIL(fault, "julia=1 needs julia_c_re and julia_c_im");
    }
    return require_place(location, "center_re", "center_im", "zoom", fault);
}

const struct text_format format_fdn = {.recognizes = recognizes, .read_one = read_fdn};
