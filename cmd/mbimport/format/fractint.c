#include "cmd/mbimport/format/fractint.h"

#include "common/base/alloc.h"
#include "common/text/source.h"
#include "common/text/words.h"

#include <math.h>
#include <string.h>

enum { USUAL_LIMIT = 150, MOST_NUMBERS = 6, SIDE_BITS = 128 };

/* Corners with few digits make a turned view a little askew. */
#define MOST_SKEW_DEGREES 1.0

/* Fractint's screen is 4:3, whatever its pixels. */
#define SCREEN_SHAPE 0.75

/* The values of the keys that matter, or NULL. */
struct settings {
    char *type, *corners, *center_mag, *params, *maxiter, *invert;
};

static void note_word(struct settings *settings, char *word)
{
    const char *key = strsep(&word, "=");
    const struct {
        const char *key;
        char **place;
    } places[] = {{"type", &settings->type},       {"corners", &settings->corners},
                  {"params", &settings->params},   {"center-mag", &settings->center_mag},
                  {"maxiter", &settings->maxiter}, {"invert", &settings->invert}};
    for (size_t i = 0; word && i < LENGTH(places); i++)
        if (!strcasecmp(key, places[i].key))
            *places[i].place = word;
    /* The last of these two holds. */
    if (word && !strcasecmp(key, "corners"))
        settings->center_mag = NULL;
}

/* Reads numbers with slashes between them. One that is left out is zero. */
static bool read_numbers(struct words *numbers, const char *key, char *list, struct fault *fault)
{
    while (list && numbers->count < MOST_NUMBERS) {
        const char *text = strsep(&list, "/");
        char *number = NULL;
        if (!read_number(&number, key, *text ? text : "0", fault))
            return false;
        words_add(numbers, number);
        free(number);
    }
    return true;
}

static double real_at(const struct words *numbers, size_t i)
{
    return i < numbers->count ? strtod(numbers->word[i], NULL) : 0;
}

static bool check_skew(const char *key, double degrees, struct fault *fault)
{
    return fabs(degrees) < MOST_SKEW_DEGREES ||
           FAIL(fault, "%s has a skew of %.3g degrees: we do not draw skewed views", key, degrees);
}

/* X/Y/Mag, and then a stretch of the width, a rotation and a skew. */
static bool read_center_mag(const struct words *numbers, struct location *location,
                            struct fault *fault)
{
    if (numbers->count < 3)
        return FAIL(fault, "center-mag needs X/Y/Mag");
    struct view *view = &location->view;
    view->x = xstrdup(numbers->word[0]);
    view->y = xstrdup(numbers->word[1]);
    const double stretch = real_at(numbers, 3) != 0 ? real_at(numbers, 3) : 1;
    view->rotate = -real_at(numbers, 4);
    if (!check_skew("center-mag", real_at(numbers, 5), fault) ||
        !read_zoom(location, 2, "center-mag", numbers->word[2], fault))
        return false;
    if (fabs(stretch) < 1e-6 || fabs(stretch) > 1e6 || !(fabs(view->rotate) < 1e9))
        return FAIL(fault, "center-mag has a stretch or a rotation that is out of range");

    MPFR_DECL_INIT(span, SIDE_BITS);
    mpfr_set_str(span, numbers->word[2], 10, MPFR_RNDN);
    mpfr_mul_d(span, span, SCREEN_SHAPE * fabs(stretch), MPFR_RNDN);
    mpfr_ui_div(span, 2, span, MPFR_RNDN);
    set_length(&view->span, span);
    return true;
}

/* Sets the length of the side from one corner to another, and returns its direction in degrees. */
static double measure_side(char **length, const char *const from[2], const char *const to[2])
{
    MPFR_DECL_INIT(across, SIDE_BITS);
    MPFR_DECL_INIT(up, SIDE_BITS);
    MPFR_DECL_INIT(result, SIDE_BITS);
    precise_difference(across, from[0], to[0]);
    precise_difference(up, from[1], to[1]);
    mpfr_hypot(result, across, up, MPFR_RNDN);
    set_length(length, result);
    mpfr_atan2(result, up, across, MPFR_RNDN);
    return mpfr_get_d(result, MPFR_RNDN) * 180 / M_PI;
}

/* xmin/xmax/ymin/ymax, and then the bottom left corner if that is not (xmin, ymin). */
static bool read_corners(const struct words *numbers, struct location *location,
                         struct fault *fault)
{
    if (numbers->count != 4 && numbers->count != 6)
        return FAIL(fault, "corners needs four numbers or six");
    char *const *at = numbers->word;
    const bool third = numbers->count == 6;
    const char *const top_left[] = {at[0], at[3]}, *const bottom_right[] = {at[1], at[2]};
    const char *const bottom_left[] = {at[third ? 4 : 0], at[third ? 5 : 2]};

    struct view *view = &location->view;
    view->x = precise_middle(at[0], at[1]);
    view->y = precise_middle(at[2], at[3]);
    const double across = measure_side(&view->span, bottom_left, bottom_right);
    const double up = measure_side(&location->extent, bottom_left, top_left);
    if (!strcmp(view->span, "0") || !strcmp(location->extent, "0"))
        return FAIL(fault, "corners: the view has no area");
    view->rotate = round(across * 1e4) / 1e4;
    return check_skew("corners", remainder(up - across - 90, 180), fault);
}

static bool read_place(const struct settings *settings, bool julia, struct location *location,
                       struct fault *fault)
{
    char whole_set[] = "-2.5/1.5/-1.5/1.5", whole_julia[] = "-2/2/-1.5/1.5";
    char *corners = settings->corners ? settings->corners : julia ? whole_julia : whole_set;
    struct words numbers = {0};
    const bool valid = settings->center_mag
                           ? read_numbers(&numbers, "center-mag", settings->center_mag, fault) &&
                                 read_center_mag(&numbers, location, fault)
                           : read_numbers(&numbers, "corners", corners, fault) &&
                                 read_corners(&numbers, location, fault);
    words_free(&numbers);
    return valid;
}

static bool read_params(char *params, bool julia, struct view *view, struct fault *fault)
{
    struct words numbers = {0};
    bool valid = read_numbers(&numbers, "params", params, fault);
    if (valid && julia) {
        view->julia_re = xstrdup(numbers.count > 0 ? numbers.word[0] : "0.3");
        view->julia_im = xstrdup(numbers.count > 1 ? numbers.word[1] : params ? "0" : "0.6");
    } else if (valid && (real_at(&numbers, 0) != 0 || real_at(&numbers, 1) != 0)) {
        valid = FAIL(fault, "params of type mandel: we do not draw orbits with a seed");
    }
    words_free(&numbers);
    return valid;
}

bool fractint_location(char *words, struct location *location, struct fault *fault)
{
    struct settings settings = {0};
    for (char *word; (word = next_word(&words));)
        note_word(&settings, word);
    if (!settings.type && !settings.corners && !settings.center_mag)
        return FAIL(fault, "it has no type, corners or center-mag");

    const char *type = settings.type ? settings.type : "mandel";
    const bool julia = !strcasecmp(type, "julia") || !strcasecmp(type, "juliafp");
    if (!julia && strcasecmp(type, "mandel") != 0 && strcasecmp(type, "mandelfp") != 0)
        return FAIL(fault, "type %.40s: we do not draw other formulas", type);

    location->view.limit = USUAL_LIMIT;
    return (!settings.invert ||
            require(0, "other planes", "invert", strsep(&settings.invert, "/"), fault)) &&
           (!settings.maxiter || read_limit(location, "maxiter", settings.maxiter, fault)) &&
           read_params(settings.params, julia, &location->view, fault) &&
           read_place(&settings, julia, location, fault);
}
