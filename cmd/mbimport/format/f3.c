/* Fraktaler 3 .f3.toml. It leaves out what is at its default. */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/hybrid.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/toml.h"
#include "common/view/exchange.h"

#include <math.h>
#include <string.h>

#define PROGRAM "Fraktaler 3"
#define GEOMETRY_KEYS "location.* transform.* formula.*"
#define SINGLE_KEYS \
    "location.zoom bailout.iterations image.width image.height transform.reflect " \
    "transform.rotate transform.stretch_angle transform.stretch_amount transform.exponential_map"
#define OTHER_KEYS \
    "version reference.* bailout.* algorithm.* image.* render.* newton.* opencl.* colour.* " \
    "postprocessing.*"
#define MISPLACED_KEYS ".location.* .transform.* .bailout.* .image.*"

enum { USUAL_LIMIT = 1024, USUAL_WIDTH = 1024, USUAL_HEIGHT = 576 };

/* A [[formula]] table. Its opcodes, if it has any, overrule the rest. */
struct step_table {
    bool open, abs_x, abs_y, neg_x, neg_y;
    uint32_t power;
    char *opcodes;
};

struct reading {
    struct location *location;
    struct step_table table;
    struct hybrid hybrid;
    bool named; /* the file names its program */
    double stretch_amount;
};

static bool recognizes(struct source *source)
{
    return source_has_key(source, "program location", "=") ||
           source_has_key(
               source, "location [location bailout [bailout transform [transform [[formula", ".]");
}

static bool run_opcode(const char *word, struct probes *z, struct probes *stored,
                       struct fault *fault)
{
    double degrees;
    int length = 0;
    if (is_among(word, "absx absy negx negy"))
        probes_fold(z, is_among(word, "absx"), is_among(word, "absy"), is_among(word, "negx"),
                    is_among(word, "negy"));
    else if (is_among(word, "sqr"))
        probes_raise(z, 2);
    else if (is_among(word, "store"))
        *stored = *z;
    else if (is_among(word, "mul"))
        probes_multiply(z, stored);
    else if (sscanf(word, "rot{%lf}%n", &degrees, &length) == 1 && length && !word[length])
        probes_scale(z, cexp(degrees * M_PI / 180 * I));
    else
        return FAIL(fault, "'%.40s' is no opcode", word);
    return true;
}

static bool run_opcodes(struct hybrid *hybrid, char *opcodes, struct fault *fault)
{
    struct probes z = probes_start(), stored = z;
    bool added = false;
    for (const char *word; (word = next_word(&opcodes));) {
        added = is_among(word, "add");
        if (added ? !hybrid_add(hybrid, &z, 1, fault) : !run_opcode(word, &z, &stored, fault))
            return false;
        if (added)
            z = stored = probes_start();
    }
    return added || FAIL(fault, "they do not end with add");
}

static bool close_table(struct reading *reading, struct fault *fault)
{
    const struct step_table table = reading->table;
    reading->table = (struct step_table){.power = LEAST_POWER};
    bool valid = true;
    if (table.opcodes && *table.opcodes) {
        char *words = xstrdup(table.opcodes);
        valid = run_opcodes(&reading->hybrid, words, fault) ||
                FAIL_WITHIN(fault, "formula.opcodes %.80s", table.opcodes);
        free(words);
    } else if (table.open) {
        struct probes z = probes_start();
        probes_fold(&z, table.abs_x, table.abs_y, table.neg_x, table.neg_y);
        probes_raise(&z, table.power);
        valid = hybrid_add(&reading->hybrid, &z, 1, fault) ||
                FAIL_WITHIN(fault, "formula with %s%s%s%spower %u", table.abs_x ? "abs_x, " : "",
                            table.abs_y ? "abs_y, " : "", table.neg_x ? "neg_x, " : "",
                            table.neg_y ? "neg_y, " : "", table.power);
    }
    free(table.opcodes);
    return valid;
}

static bool read_formula_key(struct reading *reading, const char *key, const char *value,
                             struct fault *fault)
{
    struct step_table *table = &reading->table;
    if (!value && !close_table(reading, fault))
        return false;
    table->open = true;
    if (!value)
        return true;
    if (is_among(key, "formula formula.opcodes")) {
        replace_text(&table->opcodes, xstrdup(value));
        return true;
    }
    if (is_among(key, "formula.power"))
        return read_whole(&table->power, 0, UINT16_MAX, key, value, fault);
    bool *fold = is_among(key, "formula.abs_x")   ? &table->abs_x
                 : is_among(key, "formula.abs_y") ? &table->abs_y
                 : is_among(key, "formula.neg_x") ? &table->neg_x
                 : is_among(key, "formula.neg_y") ? &table->neg_y
                                                  : NULL;
    return fold ? read_switch(fold, key, value, fault) : refuse_unknown(PROGRAM, key, fault);
}

static bool read_transform_key(struct reading *reading, const char *key, const char *value,
                               struct fault *fault)
{
    struct view *view = &reading->location->view;
    if (is_among(key, "transform.reflect")) {
        reading->location->axis_stated = true;
        return read_switch(&view->axis_down, key, value, fault);
    }
    if (is_among(key, "transform.rotate"))
        return read_real(&view->rotate, key, value, fault);
    if (is_among(key, "transform.stretch_angle"))
        return read_real(&view->stretch_angle, key, value, fault);
    if (is_among(key, "transform.stretch_amount"))
        return read_real(&reading->stretch_amount, key, value, fault);
    if (is_among(key, "transform.exponential_map"))
        return read_exp_map(view, key, value, fault);
    return is_among(value, "false") || refuse_unknown(PROGRAM, key, fault);
}

/* In other files these are that program's choice of quality, and we make our own. */
static bool read_exported_key(struct view *view, const char *key, const char *value,
                              struct fault *fault)
{
    uint32_t subframes;
    if (is_among(key, "image.subframes")) {
        if (!read_whole(&subframes, 1, MAX_SAMPLES * MAX_SAMPLES, key, value, fault))
            return false;
        view->samples = (uint32_t)round(sqrt(subframes));
    }
    if (is_among(key, "bailout.escape_radius"))
        return read_bailout(view, key, value, fault);
    return !is_among(key, EXPORT_KEY ".jitter") || read_switch(&view->jitter, key, value, fault);
}

static bool visit(void *context, const char *key, char *value, struct fault *fault)
{
    struct reading *reading = context;
    struct location *location = reading->location;
    struct view *view = &location->view;
    if (is_among(key, "formula formula.*"))
        return read_formula_key(reading, key, value, fault);
    if (!value)
        return is_among(key, OTHER_KEYS) || refuse_unknown(PROGRAM, key, fault);
    if (is_among(key, "program"))
        return (reading->named = is_among(value, "fraktaler*")) ||
               FAIL(fault, "program %.40s: we do not read its files", value);
    if (is_among(key, SINGLE_KEYS))
        warn_if_repeated(location, key);
    if (is_among(key, "location.real location.imag"))
        return read_once(is_among(key, "location.real") ? &view->x : &view->y, key, value, fault);
    if (is_among(key, "location.zoom"))
        return read_zoom(location, UNZOOMED_HEIGHT, key, value, fault);
    if (is_among(key, "bailout.iterations"))
        return read_limit(location, key, value, fault);
    if (is_among(key, "image.width"))
        return read_side(&view->width, key, value, fault);
    if (is_among(key, "image.height"))
        return read_side(&view->height, key, value, fault);
    if (is_among(key, "transform.*"))
        return read_transform_key(reading, key, value, fault);

    /* A line that is added at the end of a file falls into its last table. */
    if (is_among(key, OTHER_KEYS) && is_among(key + strcspn(key, "."), MISPLACED_KEYS))
        return warn_of_unknown(location, key);

    location->exported |= is_among(key, EXPORT_KEY ".*");
    if (is_among(key, "bailout.escape_radius") && !location->exported)
        return warn_of_small_bailout(location, SAFE_RADIUS, key, value);
    if (is_among(key, OTHER_KEYS " " EXPORT_KEY ".*"))
        return !location->exported || read_exported_key(view, key, value, fault);
    return reading->named && !is_among(key, GEOMETRY_KEYS) ? warn_of_unknown(location, key)
                                                           : refuse_unknown(PROGRAM, key, fault);
}

static bool finish(struct reading *reading, struct fault *fault)
{
    struct location *location = reading->location;
    struct view *view = &location->view;
    if (!close_table(reading, fault))
        return false;
    if (reading->hybrid.count && !hybrid_finish(&reading->hybrid, 0, location, fault))
        return FAIL_WITHIN(fault, "formula");
    if (!reading->named && !reading->hybrid.count && !view->x && !view->y && !location->extent)
        return FAIL(fault, "no location in it, though it is like a file of " PROGRAM);

    fill_defaults(location, "0", UNZOOMED_HEIGHT, USUAL_LIMIT);
    view->width = view->width ? view->width : USUAL_WIDTH;
    view->height = view->height ? view->height : USUAL_HEIGHT;
    view->rotate = view->axis_down ? -view->rotate : view->rotate;
    location->outwards = view->exp_map > 0;
    view->stretch = stretch_of_octaves(reading->stretch_amount / 100);
    return true;
}

static bool read_f3(struct source *source, struct location *location, struct fault *fault)
{
    struct reading reading = {.location = location, .table = {.power = LEAST_POWER}};
    bool valid = toml_read(source, visit, &reading, fault);
    if (valid) {
        source_rewind(source);
        valid = finish(&reading, fault);
    }
    free(reading.table.opcodes);
    return valid;
}

const struct text_format format_f3 = {.recognizes = recognizes, .read_one = read_f3};
