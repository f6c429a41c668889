/* Kalles Fraktaler .kfr: lines of "Key: value". */
#include "cmd/mbimport/import.h"

#include <math.h>
#include <string.h>

static const struct fixed_value fixed[] = {
    {.key = "Power", .usual = 2, .otherwise = "other powers"},
    {.key = "FractalType", .usual = 0, .otherwise = "other formulas"},
    {.key = "UseHybridFormula", .usual = 0, .otherwise = "hybrid formulas"},
    {.key = "SeedR", .usual = 0, .otherwise = "orbits with a seed"},
    {.key = "SeedI", .usual = 0, .otherwise = "orbits with a seed"},
    {.key = "FactorAR", .usual = 1, .otherwise = "other formulas"},
    {.key = "FactorAI", .usual = 0, .otherwise = "other formulas"},
    {.key = "StretchAmount", .usual = 0, .otherwise = "skewed views"},
    {.key = "Ratio", .usual = 360, .otherwise = "skewed views"},
    {.key = "ExponentialMap", .usual = 0, .otherwise = "other planes"},
};

static bool recognizes(struct source *source)
{
    for (char *line; (line = source_line(source));) {
        const char *key = trim(strsep(&line, ":"));
        if (line && (!strcasecmp(key, "Re") || !strcasecmp(key, "Im") || !strcasecmp(key, "Zoom")))
            return true;
    }
    return false;
}

static bool read_pair(struct location *location, const char *key, const char *value,
                      struct fault *fault)
{
    struct view *view = &location->view;
    if (!strcasecmp(key, "Re") || !strcasecmp(key, "Im"))
        return read_once(strcasecmp(key, "Re") ? &view->y : &view->x, key, value, fault);
    if (!strcasecmp(key, "Zoom"))
        return read_zoom(location, 4, key, value, fault);
    if (!strcasecmp(key, "Iterations"))
        return read_limit(location, key, value, fault);

    /* Both turn the other way, and the older one is in radians. */
    const bool old = !strcasecmp(key, "Rotate");
    if (old || !strcasecmp(key, "RotateAngle")) {
        double angle;
        if (!read_real(&angle, key, value, fault))
            return false;
        if (angle != 0 && !(old && view->rotate != 0))
            view->rotate = old ? round(-angle * 180 / M_PI * 1e4) / 1e4 : -angle;
    }
    return require_fixed(fixed, LENGTH(fixed), key, value, fault);
}

static bool read_kfr(struct source *source, struct location *location, struct fault *fault)
{
    for (char *line; (line = source_line(source));) {
        const char *key = trim(strsep(&line, ":"));
        /* A number that was wrapped in a mail would lose its end unseen. */
        if (!line && strspn(key, "0123456789") && location->view.x && !location->view.limit)
            return FAIL(fault, "digits with no key; is a number broken across lines?");
        if (line && !read_pair(location, key, trim(line), fault))
            return false;
    }
    source_rewind(source);
    const char *missing = !location->view.x   ? "Re"
                          : !location->view.y ? "Im"
                          : !location->extent ? "Zoom"
                                              : NULL;
    return !missing || FAIL(fault, "it has no %s", missing);
}

const struct text_format format_kfr = {.recognizes = recognizes, .read_one = read_kfr};
