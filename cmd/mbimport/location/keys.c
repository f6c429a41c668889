#include "cmd/mbimport/location/keys.h"

#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/number.h"
#include "common/text/source.h"

#include <inttypes.h>
#include <string.h>

bool read_number(char **place, const char *key, const char *text, struct fault *fault)
{
    replace_text(place, number_canonical(text, fault));
    return *place || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_once(char **place, const char *key, const char *text, struct fault *fault)
{
    return *place ? FAIL(fault, "%.40s comes twice; keep each location in a file of its own", key)
                  : read_number(place, key, text, fault);
}

bool read_length(char **place, const char *key, const char *text, struct fault *fault)
{
    replace_text(place, number_positive(text, fault));
    return *place || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_real(double *place, const char *key, const char *text, struct fault *fault)
{
    return number_real(text, -1e9, 1e9, place, fault) || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_whole(uint32_t *place, uint32_t min, uint32_t max, const char *key, const char *text,
                struct fault *fault)
{
    return number_whole(text, min, max, place, fault) || FAIL_WITHIN(fault, "%.40s", key);
}

bool read_side(uint32_t *place, const char *key, const char *text, struct fault *fault)
{
    return read_whole(place, 1, MAX_SIDE, key, text, fault);
}

bool read_switch(bool *place, const char *key, const char *text, struct fault *fault)
{
    *place = is_among(text, "true 1");
    return *place || is_among(text, "false 0") ||
           FAIL(fault, "%.40s: '%.40s' is not true, false, 1 or 0", key, text);
}

bool read_exp_map(struct view *view, const char *key, const char *text, struct fault *fault)
{
    bool mapped;
    const bool valid = read_switch(&mapped, key, text, fault);
    view->exp_map = mapped ? 1 : 0;
    return valid;
}

bool read_power(struct location *location, const char *key, const char *text, struct fault *fault)
{
    uint32_t power;
    if (!number_whole(text, LEAST_POWER, MAX_POWER, &power, fault))
        return FAIL(fault, "%.40s %.40s: we draw whole powers from %d to %d", key, text,
                    LEAST_POWER, MAX_POWER);
    location->view.formula.step[0].power = (uint8_t)power;
    return true;
}

bool read_limit(struct location *location, const char *key, const char *text, struct fault *fault)
{
    double limit;
    if (!number_real(text, MAX_ITERATIONS + 1.0, 1e300, &limit, fault))
        return number_count(text, 1, MAX_ITERATIONS, &location->view.limit, fault) ||
               FAIL_WITHIN(fault, "%.40s", key);
    location->view.limit = MAX_ITERATIONS;
    location_warn(location, "%.40s %.40s is lowered to %" PRIu64 ", our largest limit", key, text,
                  MAX_ITERATIONS);
    return true;
}

bool read_zoom(struct location *location, double unzoomed, const char *key, const char *text,
               struct fault *fault)
{
    if (!read_length(&location->extent, key, text, fault))
        return false;
    set_extent(&location->extent, unzoomed, location->extent);
    return true;
}

bool read_bailout(struct view *view, const char *key, const char *text, struct fault *fault)
{
    double radius;
    if (!number_real(text, 1, MAX_MAGNITUDE, &radius, fault))
        return FAIL_WITHIN(fault, "%.40s", key);
    view->threshold = radius * radius;
    return true;
}

bool warn_of_small_bailout(struct location *location, double least, const char *key,
                           const char *text)
{
    double bailout;
    struct fault unused;
    if (number_real(text, 0, least, &bailout, &unused) && bailout < least)
        location_warn(location, "%.40s %.40s is left out, though so small a one may change the set",
                      key, text);
    return true;
}

bool require_place(const struct location *location, const char *re, const char *im,
                   const char *zoom, struct fault *fault)
{
    const char *missing = !location->view.x   ? re
                          : !location->view.y ? im
                          : !location->extent ? zoom
                                              : NULL;
    return !missing || FAIL(fault, "it has no %s", missing);
}

void fill_defaults(struct location *location, const char *x, double unzoomed, uint32_t limit)
{
    struct view *view = &location->view;
    view->x = view->x ? view->x : xstrdup(x);
    view->y = view->y ? view->y : xstrdup("0");
    if (!location->extent)
        set_extent(&location->extent, unzoomed, "1");
    view->limit = view->limit ? view->limit : limit;
}

bool require_zero(const char *what, const char *key, const char *text, struct fault *fault)
{
    double value = !strcasecmp(text, "true");
    if (!is_among(text, "true false") && !read_real(&value, key, text, fault))
        return false;
    return value == 0 || FAIL(fault, "%.40s %.40s: we do not draw %s", key, text, what);
}

bool read_formula_name(struct location *location, const struct formula_name *table, const char *key,
                       const char *text, struct fault *fault)
{
    while (table->name && strcasecmp(table->name, text) != 0)
        table++;
    if (!table->name)
        return FAIL(fault, "%.40s %.40s: we do not draw that formula", key, text);
    struct formula_step *step = location->view.formula.step;
    step->folds = table->step.folds;
    step->power = table->step.power ? table->step.power : step->power;
    return true;
}

bool refuse_unknown(const char *program, const char *key, struct fault *fault)
{
    return is_among(key, CAPTION_KEYS) ||
           FAIL(fault, "%.40s is no key of %s, which the file is otherwise like", key, program);
}

bool warn_of_unknown(struct location *location, const char *key)
{
    if (!is_among(key, CAPTION_KEYS))
        location_warn(location, "%.40s is not known to us, and is left out", key);
    return true;
}

bool is_piece_of_number(const char *text)
{
    text += strspn(text, "eE+-./,;|");
    return *text >= '0' && *text <= '9';
}

bool refuse_broken_number(const char *piece, struct fault *fault)
{
    return FAIL(fault, "'%.40s' has no key; is a number broken across lines?", piece);
}

bool warn_of_stray(struct location *location, const char *text)
{
    if (!location->has_stray)
        location_warn(location, "'%.40s' is no key with a value, and is left out", text);
    location->has_stray = true;
    return true;
}

void warn_if_repeated(struct location *location, const char *key)
{
    for (size_t i = 0; i < location->keys_seen.count; i++) {
        if (!strcasecmp(location->keys_seen.word[i], key)) {
            location_warn(location, "%.40s comes twice, and we take the last", key);
            return;
        }
    }
    words_add(&location->keys_seen, key);
}
