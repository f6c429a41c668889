/* Gnofract 4D .fct: key=value lines and sections. A view is a plane in the space of c and z(0). */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/formula/fold.h"
#include "common/text/number.h"

#include <math.h>
#include <string.h>
#include <zlib.h>

#define HEADING "gnofract4d parameter file"
#define ESCAPE_KEYS "bailout @bailout bailfunc @bailfunc"
#define OTHER_KEYS "antialias inner outer periodicity period_tolerance"

/* Right angles are saved in as few as five digits. */
#define MOST_TILT 1e-4

enum { X, Y, Z, W, AXES, ANGLES = 6, USUAL_LIMIT = 256 };

/* The turns, in the order in which they apply. Each takes one axis towards another. */
static const struct {
    const char *key;
    int from, to;
} turns[ANGLES] = {
    {.key = "xy", .from = Y, .to = X}, {.key = "xz", .from = X, .to = Z},
    {.key = "xw", .from = X, .to = W}, {.key = "yz", .from = Z, .to = Y},
    {.key = "yw", .from = Y, .to = W}, {.key = "zw", .from = W, .to = Z},
};

static const struct formula_name formulas[] = {
    {.name = "Mandelbrot", .step = {.power = 2}},
    {.name = "Cubic Mandelbrot", .step = {.power = 3}},
    {.name = "ManZPower", .step = {.power = 4}},
    {.name = "Mandelbar", .step = {.folds = NEGATE_Y, .power = 2}},
    {.name = "Burning Ship", .step = {.folds = ABS_X | ABS_Y, .power = 2}},
    {.name = "Cubic Burning Ship", .step = {.folds = ABS_X | ABS_Y, .power = 3}},
    {0},
};

struct reading {
    struct location *location;
    char *centre[AXES];
    double angle[ANGLES];
    char *function, *parameter;
    bool flipped;
    enum { OUTSIDE, IN_FUNCTION, IN_OTHER } section;
    struct buffer packed; /* the rest of the file, if it is compressed */
};

/* Early versions wrote bare numbers, one a line, and named only the colouring. */
static bool is_early(struct source *source)
{
    const char *line = source_line(source);
    const bool early =
        line && !line[strspn(line, "0123456789")] && source_has(source, "colorizer=");
    source_rewind(source);
    return early;
}

static bool recognizes(struct source *source)
{
    if (is_early(source))
        return true;
    char *line = source_line(source);
    return line && after_start(line, HEADING);
}

static bool read_function_key(struct reading *reading, const char *key, char *value,
                              struct fault *fault)
{
    if (is_among(key, "function a @a"))
        replace_text(is_among(key, "function") ? &reading->function : &reading->parameter,
                     xstrdup(value));
    else if (is_among(key, "formula"))
        return FAIL(fault, "formula: we do not draw one that is written out in the file");
    else if (is_among(key, "formulafile") && !is_among(value, "gf4d.frm"))
        return FAIL(fault, "formulafile %.40s: we do not draw its formulas", value);
    return true;
}

static bool read_key(struct reading *reading, const char *key, char *value, struct fault *fault)
{
    struct location *location = reading->location;
    if (is_among(key, "size maxiter yflip xy xz xw yz yw zw"))
        warn_if_repeated(location, key);
    static const char *const axis_keys[AXES] = {"x", "y", "z", "w"};
    for (int i = 0; i < AXES; i++)
        if (is_among(key, axis_keys[i]))
            return read_once(&reading->centre[i], key, value, fault);
    for (int i = 0; i < ANGLES; i++)
        if (is_among(key, turns[i].key))
            return read_real(&reading->angle[i], key, value, fault);
    if (is_among(key, "size"))
        return read_length(&location->view.span, key, value, fault);
    if (is_among(key, "maxiter"))
        return read_limit(location, key, value, fault);
    if (is_among(key, "yflip"))
        return read_switch(&reading->flipped, key, value, fault) &&
               (location->axis_stated = reading->flipped, true);
    if (!is_among(key, "version"))
        return is_among(key, OTHER_KEYS) || warn_of_unknown(location, key);
    /* Before version 2 the axis pointed down. */
    reading->flipped = is_among(value, "0.* 1.*");
    return true;
}

/* The test of the modulus is cmag, or in older files 0. */
static bool check_escape(struct location *location, const char *key, const char *value)
{
    if (is_among(key, "bailout @bailout"))
        return warn_of_small_bailout(location, SAFE_SQUARED_RADIUS, key, value);
    if (!is_among(value, "cmag 0"))
        location_warn(location, "%s %.40s is left out: our orbits escape by their modulus", key,
                      value);
    return true;
}

static bool read_line(struct reading *reading, const char *key, char *value, struct fault *fault)
{
    if (is_among(key, "[transform]"))
        return FAIL(fault, "[transform]: we do not draw other planes");
    if (*key == '[' && key[strlen(key) - 1] != ']')
        return FAIL(fault, "expected a section's name alone, not '%.40s'", key);
    if (*key == '[')
        reading->section = is_among(key, "[function]")     ? IN_FUNCTION
                           : is_among(key, "[endsection]") ? OUTSIDE
                                                           : IN_OTHER;
    else if (value && reading->section != IN_OTHER && is_among(key, ESCAPE_KEYS))
        return check_escape(reading->location, key, value);
    else if (value && reading->section != IN_OTHER)
        return reading->section == OUTSIDE ? read_key(reading, key, value, fault)
                                           : read_function_key(reading, key, value, fault);
    else if (reading->section != IN_OTHER && !is_among(key, "#* ```*") &&
             strncasecmp(key, HEADING, strlen(HEADING)) != 0)
        return is_piece_of_number(key) ? refuse_broken_number(key, fault)
                                       : warn_of_stray(reading->location, key);
    return true;
}

static bool read_lines(struct source *source, struct reading *reading, struct fault *fault)
{
    for (char *line; (line = source_line(source));) {
        const char *key = trim(strsep(&line, "="));
        char *value = line ? trim(line) : NULL;
        const bool packed = is_among(key, "compressed"), goes_on = value && !strcmp(value, "[");
        if (!packed && !read_line(reading, key, value, fault))
            return false;
        while (goes_on && (line = source_line(source)) && strcmp(line, "]") != 0)
            if (packed)
                buffer_add_text(&reading->packed, line);
    }
    source_rewind(source);
    return reading->section != IN_FUNCTION || FAIL(fault, "cut short: [function] has no end");
}

/* Returns the number of bytes, which take the place of the text. */
static size_t decode_base64(char *text)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    size_t size = 0;
    uint32_t bits = 0, count = 0;
    for (const char *at = text, *digit; *at && (digit = strchr(digits, *at)); at++) {
        bits = (bits << 6 | (uint32_t)(digit - digits)) & 0xffff;
        if ((count += 6) >= 8)
            text[size++] = (char)(bits >> (count -= 8));
    }
    return size;
}

static bool read_packed(struct reading *reading, const char *name, struct fault *fault)
{
    enum { GZIP = 16 };
    char *packed = buffer_take(&reading->packed), *text = xcalloc(MAX_HEADER_BYTES + 1, 1);
    z_stream stream = {.next_in = (Bytef *)packed,
                       .avail_in = (uInt)decode_base64(packed),
                       .next_out = (Bytef *)text,
                       .avail_out = MAX_HEADER_BYTES};
    struct source source = {0};
    const bool sound = inflateInit2(&stream, GZIP + MAX_WBITS) == Z_OK &&
                       inflate(&stream, Z_FINISH) == Z_STREAM_END && *text;
    const bool valid =
        sound ? source_of_text(&source, text, name, fault) && read_lines(&source, reading, fault)
              : FAIL(fault, "its compressed part is damaged");
    inflateEnd(&stream);
    source_free(&source);
    free(text);
    free(packed);
    return valid;
}

/* The parameter a is the power of two formulas, and a second term of the cubic. */
static bool set_formula(struct reading *reading, struct fault *fault)
{
    const char *name = reading->function ? reading->function : "Mandelbrot";
    if (!read_formula_name(reading->location, formulas, "function", name, fault))
        return false;
    if (!reading->parameter)
        return true;
    char *rest = reading->parameter + (*reading->parameter == '(');
    const char *re = trim(strsep(&rest, ",")), *im = rest ? trim(strsep(&rest, ")")) : "0";
    if (rest && *trim(rest))
        return FAIL(fault, "a: unexpected '%.40s'", trim(rest));
    return (is_among(name, "ManZPower Mandelbar")
                ? read_power(reading->location, "a", re, fault) &&
                      require_zero("complex powers", "a", im, fault)
                : require_zero("other terms", "a", re, fault) &&
                      require_zero("other terms", "a", im, fault)) ||
           FAIL_WITHIN(fault, "function %.40s", name);
}

static void turn_vector(double vector[AXES], const double angle[ANGLES])
{
    for (int i = 0; i < ANGLES; i++) {
        const double from = vector[turns[i].from], to = vector[turns[i].to];
        vector[turns[i].from] = from * cos(angle[i]) - to * sin(angle[i]);
        vector[turns[i].to] = from * sin(angle[i]) + to * cos(angle[i]);
    }
}

static char *coordinate(const struct reading *reading, int axis)
{
    return xstrdup(reading->centre[axis] ? reading->centre[axis] : "0");
}

/* Some formulas start at 1e-10, to keep clear of the logarithm of zero. */
static bool is_seed(const char *start)
{
    return start && fabs(strtod(start, NULL)) > 1e-9;
}

static bool set_plane(const struct reading *reading, struct fault *fault)
{
    double right[AXES] = {[X] = 1}, up[AXES] = {[Y] = reading->flipped ? -1 : 1};
    turn_vector(right, reading->angle);
    turn_vector(up, reading->angle);
    const bool julia = hypot(right[X], right[Y]) < 0.5;
    const int re = julia ? Z : X, across = julia ? X : Z;
    if (hypot(hypot(right[across], right[across + 1]), hypot(up[across], up[across + 1])) >
        MOST_TILT)
        return FAIL(fault, "xz, xw, yz, yw: we do not draw planes between those of c and z");
    if (!julia && (is_seed(reading->centre[Z]) || is_seed(reading->centre[W])))
        return FAIL(fault, "z, w: we do not draw orbits with a seed");

    struct view *view = &reading->location->view;
    view->x = coordinate(reading, re);
    view->y = coordinate(reading, re + 1);
    view->julia_re = julia ? coordinate(reading, X) : NULL;
    view->julia_im = julia ? coordinate(reading, Y) : NULL;
    view->rotate = round(atan2(right[re + 1], right[re]) * 180 / M_PI * 1e3) / 1e3;
    view->axis_down = right[re] * up[re + 1] < right[re + 1] * up[re];
    reading->location->axis_stated |= view->axis_down != reading->flipped;
    return true;
}

static bool read_fct(struct source *source, struct location *location, struct fault *fault)
{
    if (is_early(source))
        return FAIL(fault,
                    "we do not read Gnofract 4D's early format, of bare numbers without keys");
    struct reading reading = {.location = location};
    location->view.limit = USUAL_LIMIT;
    const bool valid = read_lines(source, &reading, fault) &&
                       (!reading.packed.length || read_packed(&reading, source->name, fault)) &&
                       set_formula(&reading, fault) && set_plane(&reading, fault) &&
                       (location->view.span || FAIL(fault, "it has no size"));
    for (int i = 0; i < AXES; i++)
        free(reading.centre[i]);
    free(reading.function);
    free(reading.parameter);
    buffer_free(&reading.packed);
    return valid;
}

const struct text_format format_fct = {.recognizes = recognizes, .read_one = read_fct};
