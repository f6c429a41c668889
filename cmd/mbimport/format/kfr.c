/* Kalles Fraktaler .kfr: lines of "Key: value". */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/format/kfr_formula.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/view/exchange.h"

#include <math.h>
#include <string.h>

/* The factor a is only in types that we do not draw. */
#define OTHER_KEYS \
    "IterDiv Color* Differences Smooth* Flat InvTransition TriangleInequalityAverage Bailout* " \
    "Slope* Period MultiColor* BlendMC InteriorColor Texture* UseOpenGL GLSL UseSRGB Seed " \
    "FactorAR FactorAI real imag ReferenceStrictZero Jitter* SettingsVersion Target*"

/* The keys of numbers that the view depends on. */
#define VIEW_KEYS \
    "Re Im Zoom Iterations Power FractalType HybridFormula Rotate RotateAngle " \
    "StretchAngle StretchAmount Ratio SeedR SeedI"

enum { SQUARE_RATIO = 360 };

struct reading {
    struct location *location;
    bool has_settings; /* hundreds of keys, none of them about the place */
    bool uses_hybrid, imag_up, custom_bailout;
    uint32_t type, version;
    char *power, *hybrid;
    struct {
        uint32_t width, height;
    } image, target; /* the sizes in its settings: with the samples, and as saved */
    unsigned long type_line, power_line; /* they are judged only when all is read */
    double angle, old_angle, stretch_angle, stretch_amount, ratio;
};

static bool has_place(struct source *source)
{
    return source_has_key(source, "Re Im Zoom", ":");
}

/* Program text has such keys too, but not with numbers. A palette file has a formula too. */
static bool recognizes(struct source *source)
{
    const char *keys = source_has_key(source, "Colors", ":")
                           ? "Re Im Zoom"
                           : "Re Im Zoom FractalType HybridFormula";
    for (char *line; (line = source_line(source));)
        if (is_among(trim(strsep(&line, ":")), keys) && line &&
            is_among(trim(line), "0* 1* 2* 3* 4* 5* 6* 7* 8* 9* .* +* -* \u2212*"))
            return true;
    return false;
}

static double *real_named(struct reading *reading, const char *key)
{
    return is_among(key, "RotateAngle")     ? &reading->angle
           : is_among(key, "Rotate")        ? &reading->old_angle
           : is_among(key, "StretchAngle")  ? &reading->stretch_angle
           : is_among(key, "StretchAmount") ? &reading->stretch_amount
           : is_among(key, "Ratio")         ? &reading->ratio
                                            : NULL;
}

/* In other files these are that program's choice of quality, and we make our own. */
static bool read_exported_key(struct view *view, const char *key, const char *value,
                              struct fault *fault)
{
    if (is_among(key, "TargetWidth"))
        return read_side(&view->width, key, value, fault);
    if (is_among(key, "TargetHeight"))
        return read_side(&view->height, key, value, fault);
    if (is_among(key, "TargetSupersample"))
        return read_whole(&view->samples, 1, MAX_SAMPLES, key, value, fault);
    if (is_among(key, "BailoutRadiusCustom"))
        return read_bailout(view, key, value, fault);
    view->jitter |= is_among(key, "JitterSeed") && !is_among(value, "0");
    return true;
}

/* Only an exponential map needs these, so one that cannot be read is no fault. */
static void note_side(struct reading *reading, const char *key, const char *value)
{
    uint32_t *side = is_among(key, "ImageWidth")    ? &reading->image.width
                     : is_among(key, "ImageHeight") ? &reading->image.height
                     : is_among(key, "TargetWidth") ? &reading->target.width
                                                    : &reading->target.height;
    struct fault unused;
    if (!read_side(side, key, value, &unused))
        *side = 0;
}

static bool read_pair(struct reading *reading, const char *key, const char *value,
                      struct fault *fault)
{
    struct location *location = reading->location;
    struct view *view = &location->view;
    double *real = real_named(reading, key);
    if (real)
        return read_real(real, key, value, fault);
    if (is_among(key, "Re Im"))
        return read_once(is_among(key, "Re") ? &view->x : &view->y, key, value, fault);
    if (is_among(key, "Zoom"))
        return read_zoom(location, UNZOOMED_HEIGHT, key, value, fault);
    if (is_among(key, "Iterations"))
        return read_limit(location, key, value, fault);
    if (is_among(key, "ImagPointsUp"))
        return read_switch(&reading->imag_up, key, value, fault);
    if (is_among(key, "UseHybridFormula"))
        return read_switch(&reading->uses_hybrid, key, value, fault);
    if (is_among(key, "FractalType"))
        return read_whole(&reading->type, 0, UINT32_MAX, key, value, fault);
    if (is_among(key, "Version"))
        return read_whole(&reading->version, 0, UINT32_MAX, key, value, fault);
    if (is_among(key, "SeedR SeedI"))
        return require_zero("orbits with a seed", key, value, fault);
    if (is_among(key, "ExponentialMap"))
        return read_exp_map(view, key, value, fault);
    if (is_among(key, "ImageWidth ImageHeight TargetWidth TargetHeight"))
        note_side(reading, key, value);
    if (is_among(key, "Power HybridFormula")) {
        replace_text(is_among(key, "Power") ? &reading->power : &reading->hybrid, xstrdup(value));
        return true;
    }
    if (is_among(key, "BailoutRadiusPreset"))
        reading->custom_bailout = is_among(value, "3");
    /* The program saves the preset first. */
    if (is_among(key, "BailoutRadiusCustom") && reading->custom_bailout && !location->exported)
        return warn_of_small_bailout(location, SAFE_RADIUS, key, value);
    if (location->exported && !read_exported_key(view, key, value, fault))
        return false;
    return reading->has_settings ||
           is_among(key, OTHER_KEYS " ImageWidth ImageHeight " EXPORT_KEY) ||
           warn_of_unknown(location, key);
}

/* Locations are passed round in mails and forums, with remarks and the fences of Markdown. */
static bool read_keyless(struct location *location, const char *line, bool follows_view_key,
                         struct fault *fault)
{
    if (follows_view_key && is_piece_of_number(line))
        return refuse_broken_number(line, fault);
    return is_among(line, "#* ```*") || warn_of_stray(location, line);
}

static bool read_lines(struct source *source, struct reading *reading, struct fault *fault)
{
    bool follows_view_key = false;
    for (char *line; (line = source_line(source));) {
        const char *key = trim(strsep(&line, ":"));
        if (line ? !read_pair(reading, key, trim(line), fault)
                 : !read_keyless(reading->location, key, follows_view_key, fault))
            return false;
        if (!line)
            continue;
        follows_view_key = is_among(key, VIEW_KEYS);
        if (follows_view_key)
            warn_if_repeated(reading->location, key);
        if (is_among(key, "FractalType"))
            reading->type_line = source->line_number;
        if (is_among(key, "Power"))
            reading->power_line = source->line_number;
    }
    source_rewind(source);
    return true;
}

static bool set_formula(struct source *source, struct reading *reading, struct fault *fault)
{
    if (!reading->uses_hybrid) {
        if (kfr_read_type(reading->type, reading->power, reading->version, reading->location,
                          fault))
            return true;
        source->line_number = reading->type < KFR_TYPES ? reading->power_line : reading->type_line;
        return false;
    }
    if (!reading->hybrid)
        return FAIL(fault, "UseHybridFormula is 1, but it has no HybridFormula");
    return kfr_read_hybrid(reading->hybrid, reading->location, fault) ||
           FAIL_WITHIN(fault, "HybridFormula");
}

/* It turns the screen, whose rows go down; then stretches; and then mirrors, if the axis is up. */
static bool set_transform(const struct reading *reading, struct fault *fault)
{
    struct location *location = reading->location;
    struct view *view = &location->view;
    const double sense = reading->imag_up ? -1 : 1;
    const double larger_angle = fmax(fabs(reading->stretch_angle), fabs(reading->angle));
    location->axis_stated = reading->imag_up;
    view->axis_down = !reading->imag_up;
    view->rotate = sense * reading->angle;
    view->stretch = stretch_of_octaves(reading->stretch_amount);
    view->stretch_angle = tidy(sense * (reading->stretch_angle - reading->angle), larger_angle);

    /* Before version 2.15 it turned the other way, in radians, and changed only the width. */
    if (view->rotate == 0)
        view->rotate = round(-reading->old_angle * 180 / M_PI * 1e4) / 1e4;
    if (!(reading->ratio > 1e-9))
        return FAIL(fault, "Ratio must be above zero");
    if (reading->ratio != SQUARE_RATIO) {
        widen_pixels(view, SQUARE_RATIO / reading->ratio);
        scale_length(&location->extent, sqrt(SQUARE_RATIO / reading->ratio));
    }
    return true;
}

/* Which ring an exponential map shows depends on its shape, so the size in the settings matters.
 * A picture that holds the location has that shape already. */
static void set_size_of_map(const struct reading *reading)
{
    struct view *view = &reading->location->view;
    if (view->exp_map == 0 || reading->location->picture_height)
        return;
    const bool targeted = reading->target.width && reading->target.height;
    view->width = targeted ? reading->target.width : reading->image.width;
    view->height = targeted ? reading->target.height : reading->image.height;
}

static bool read_kfr(struct source *source, struct location *location, struct fault *fault)
{
    struct reading reading = {.location = location,
                              .has_settings = source_has_key(source, "SettingsVersion", ":"),
                              .ratio = SQUARE_RATIO};
    location->exported = source_has_key(source, EXPORT_KEY, ":");
    if (!has_place(source)) {
        location->view.x = xstrdup("0");
        location->view.y = xstrdup("0");
        set_extent(&location->extent, UNZOOMED_HEIGHT, "1");
        location_warn(location, "it has a formula but no place, so the view is of the whole set");
    }
    const bool valid =
        read_lines(source, &reading, fault) && set_formula(source, &reading, fault) &&
        require_place(location, "Re", "Im", "Zoom", fault) && set_transform(&reading, fault);
    set_size_of_map(&reading);
    free(reading.power);
    free(reading.hybrid);
    return valid;
}

const struct text_format format_kfr = {
    .recognizes = recognizes, .read_one = read_kfr, .palette = &palette_kfp};
