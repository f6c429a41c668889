#include "cmd/mbimport/format/fractint.h"

#include "cmd/mbimport/format/fractint_settings.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"
#include "common/formula/fold.h"
#include "common/text/number.h"
#include "common/text/source.h"

#include <math.h>
#include <string.h>

enum { USUAL_LIMIT = 150, MOST_NUMBERS = 10 };

/* Less skew than this is rounding. Corners with few digits make a turned view a little askew. */
#define LEAST_SKEW_OF_CORNERS 1.0
#define LEAST_SKEW 0.01

/* Fractint's screen is 4:3, whatever its pixels. */
#define SCREEN_SHAPE 0.75

static const struct type {
    const char *names, *corners;
    const char *julia;        /* the usual constant, for a type that has one */
    struct formula_step step; /* with no power, the third parameter gives it */
    bool conjugate;
} types[] = {
    {.names = "mandel mandelfp", .corners = "-2.5/1.5/-1.5/1.5", .step = {.power = 2}},
    {.names = "julia juliafp", .julia = "0.3/0.6", .step = {.power = 2}},
    {.names = "mandel4", .step = {.power = 4}},
    {.names = "julia4", .julia = "0.6/0.55", .step = {.power = 4}},
    {.names = "manzpower"},
    {.names = "julzpower", .julia = "0.3/0.6"},
    {.names = "burning-ship",
     .corners = "-2.5/1.5/-1.2/1.8",
     .step = {.folds = ABS_X | ABS_Y},
     .conjugate = true},
};

/* Reads numbers with slashes between them. One that is left out is zero. */
static bool read_numbers(struct words *numbers, const char *key, const char *list,
                         struct fault *fault)
{
    bool valid = true;
    while (valid && list && numbers->count < MOST_NUMBERS) {
        const size_t length = strcspn(list, "/");
        char *text = length ? xstrndup(list, length) : xstrdup("0"), *number = NULL;
        valid = read_number(&number, key, text, fault);
        if (valid)
            words_add(numbers, number);
        free(number);
        free(text);
        list = list[length] ? list + length + 1 : NULL;
    }
    return valid && (!list || !*list || FAIL(fault, "%s has over %d numbers", key, MOST_NUMBERS));
}

static double real_at(const struct words *numbers, size_t i)
{
    return i < numbers->count ? strtod(numbers->word[i], NULL) : 0;
}

/* True if a number from this index on is not zero. */
static bool has_more_than(const struct words *numbers, size_t count)
{
    while (count < numbers->count && !strcmp(numbers->word[count], "0"))
        count++;
    return count < numbers->count;
}

/* The top of the screen leans to the right by `skew` degrees. */
static void set_transform(struct location *location, double rotate, bool mirrored, double skew)
{
    struct view *view = &location->view;
    view->rotate = rotate;
    view->axis_down = location->axis_stated = mirrored;
    location->fills_screen = true;
    if (skew == 0)
        return;
    struct axes axes = view_axes(view);
    axes.up_re += axes.right_re * tan(skew * M_PI / 180);
    axes.up_im += axes.right_im * tan(skew * M_PI / 180);
    set_axes(view, axes);
}

/* X/Y/Mag, and then a stretch of the width, a rotation and a skew. */
static bool read_center_mag(const struct words *numbers, struct location *location,
                            struct fault *fault)
{
    if (numbers->count < 3)
        return FAIL(fault, "center-mag needs X/Y/Mag");
    if (has_more_than(numbers, 6))
        return FAIL(fault, "center-mag has over six numbers");
    struct view *view = &location->view;
    view->x = xstrdup(numbers->word[0]);
    view->y = xstrdup(numbers->word[1]);
    const double stretch = real_at(numbers, 3) != 0 ? real_at(numbers, 3) : 1;
    const double rotate = -real_at(numbers, 4), skew = real_at(numbers, 5);
    if (!read_zoom(location, 2, "center-mag", numbers->word[2], fault))
        return false;
    if (fabs(stretch) < 1e-6 || fabs(stretch) > 1e6 || !(fabs(rotate) < 1e9) || !(fabs(skew) < 1e9))
        return FAIL(fault, "center-mag has a stretch, a rotation or a skew that is out of range");

    MPFR_DECL_INIT(span, LENGTH_BITS);
    mpfr_set_str(span, numbers->word[2], 10, MPFR_RNDN);
    mpfr_mul_d(span, span, SCREEN_SHAPE * fabs(stretch), MPFR_RNDN);
    mpfr_ui_div(span, 2, span, MPFR_RNDN);
    set_length(&view->span, span);

    /* A mirror from left to right is one from top to bottom, and half a turn. */
    const bool mirrored = stretch < 0;
    set_transform(location, mirrored ? rotate + (rotate > 0 ? -180 : 180) : rotate, mirrored,
                  fabs(skew) < LEAST_SKEW ? 0
                  : mirrored              ? -skew
                                          : skew);
    return true;
}

/* Sets the length of the side from one corner to another, and returns its direction in degrees. */
static double measure_side(char **length, const char *const from[2], const char *const to[2])
{
    MPFR_DECL_INIT(across, LENGTH_BITS);
    MPFR_DECL_INIT(up, LENGTH_BITS);
    MPFR_DECL_INIT(result, LENGTH_BITS);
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
    if (numbers->count < 4 || numbers->count == 5 || has_more_than(numbers, 6))
        return FAIL(fault, "corners needs four numbers or six");
    char *const *at = numbers->word;
    const bool third = numbers->count >= 6;
    const char *const top_left[] = {at[0], at[3]}, *const bottom_right[] = {at[1], at[2]};
    const char *const bottom_left[] = {at[third ? 4 : 0], at[third ? 5 : 2]};

    struct view *view = &location->view;
    view->x = precise_middle(at[0], at[1]);
    view->y = precise_middle(at[2], at[3]);
    const double across = measure_side(&view->span, bottom_left, bottom_right);
    const double up = measure_side(&location->extent, bottom_left, top_left);
    const double between = remainder(up - across, 360), skew = 90 - fabs(between);
    if (!strcmp(view->span, "0") || !strcmp(location->extent, "0") || fabs(skew) > 90 - 1e-6)
        return FAIL(fault, "corners: the view has no area");
    const bool askew = fabs(skew) >= LEAST_SKEW_OF_CORNERS;
    if (askew)
        scale_length(&location->extent, cos(skew * M_PI / 180));
    set_transform(location, askew ? across : round(across * 1e4) / 1e4, between < 0,
                  askew ? skew : 0);
    return true;
}

static bool read_place(const struct fractint_settings *settings, const struct type *type,
                       struct location *location, struct fault *fault)
{
    const char *corners = settings->corners ? settings->corners
                          : type->corners   ? type->corners
                                            : "-2/2/-1.5/1.5";
    if (!settings->center_mag && !settings->corners)
        location_warn(location, "it has no corners or center-mag, so the view is of the whole set");
    struct words numbers = {0};
    const bool valid = settings->center_mag
                           ? read_numbers(&numbers, "center-mag", settings->center_mag, fault) &&
                                 read_center_mag(&numbers, location, fault)
                           : read_numbers(&numbers, "corners", corners, fault) &&
                                 read_corners(&numbers, location, fault);
    words_free(&numbers);
    return valid;
}

/* The constant or a seed, and then the power. */
static bool use_params(const struct words *numbers, const struct type *type,
                       struct location *location, struct fault *fault)
{
    struct view *view = &location->view;
    view->formula.step[0] = type->step;
    location->to_ours.conjugate = type->conjugate;
    if (type->julia) {
        view->julia_re = xstrdup(numbers->count > 0 ? numbers->word[0] : "0");
        view->julia_im = xstrdup(numbers->count > 1 ? numbers->word[1] : "0");
    } else if (real_at(numbers, 0) != 0 || real_at(numbers, 1) != 0) {
        return FAIL(fault, "params: we do not draw orbits with a seed");
    }
    const size_t used = type->step.power ? 2 : 4;
    if (has_more_than(numbers, used))
        location_warn(location, "params: this type takes %zu, and the rest are left out", used);
    if (type->step.power || numbers->count < 3)
        return true;
    return real_at(numbers, 3) == 0 ? read_power(location, "params: power", numbers->word[2], fault)
                                    : FAIL(fault, "params: we do not draw complex powers");
}

static bool read_params(const char *params, const struct type *type, struct location *location,
                        struct fault *fault)
{
    struct words numbers = {0};
    const bool valid = read_numbers(&numbers, "params", params ? params : type->julia, fault) &&
                       use_params(&numbers, type, location, fault);
    words_free(&numbers);
    return valid;
}

/* The bailout is the square of the radius, cut to a whole number. Without one we keep our own
 * radius, which gives the same set as Fractint's usual 4, and smoother colours. */
static bool read_escape(const struct fractint_settings *settings, struct location *location,
                        struct fault *fault)
{
    if (settings->bailoutest && !is_among(settings->bailoutest, "mod"))
        location_warn(location, "bailoutest=%.40s is left out: our orbits escape by their modulus",
                      settings->bailoutest);
    if (!settings->bailout)
        return true;
    double bailout;
    if (!number_real(settings->bailout, 0, INT32_MAX, &bailout, fault))
        return FAIL_WITHIN(fault, "bailout");

    /* Colouring by potential may bring its own bailout, as its third number. */
    struct words potential = {0};
    struct fault unused;
    if (read_numbers(&potential, "potential", settings->potential, &unused) &&
        real_at(&potential, 0) != 0 && real_at(&potential, 2) != 0)
        bailout = fmin(real_at(&potential, 2), INT32_MAX);
    words_free(&potential);

    if (bailout >= 2)
        location->view.threshold = floor(bailout);
    else if (bailout != 0)
        location_warn(location, "a bailout of %g is left out: ours must be above 1",
                      floor(bailout));
    return true;
}

static bool check_rest(struct fractint_settings *settings, const struct type *type,
                       struct location *location, struct fault *fault)
{
    if (settings->included)
        return FAIL(fault, "%.40s: we do not follow it to other settings", settings->included);
    if (settings->three_d && !is_among(settings->three_d, "n*"))
        return FAIL(fault, "3d=%.40s: we do not draw in three dimensions", settings->three_d);
    if (settings->passes && is_among(settings->passes, "o*"))
        location_warn(location, "passes=o is left out: we draw the set, not its orbits");
    if (settings->symmetry && !is_among(settings->symmetry, "none"))
        location_warn(location, "symmetry=%.40s is left out", settings->symmetry);
    char *start = type->julia ? NULL : settings->initorbit;
    while (start && *start && !is_among(start, "p*"))
        if (!require_zero("orbits with a seed", "initorbit", strsep(&start, "/"), fault))
            return false;
    return !settings->invert ||
           require_zero("other planes", "invert", strsep(&settings->invert, "/"), fault);
}

bool fractint_location(char *words, struct location *location, struct fault *fault)
{
    struct fractint_settings settings;
    if (!fractint_settings_read(&settings, words, location, fault))
        return false;
    if (!settings.type && !settings.corners && !settings.center_mag)
        return FAIL(fault, "it has no type, corners or center-mag");

    const struct type *type = types;
    while (settings.type && !is_among(settings.type, type->names))
        if (++type == types + LENGTH(types))
            return FAIL(fault, "type %.40s: we do not draw that formula", settings.type);

    location->view.limit = USUAL_LIMIT;
    return check_rest(&settings, type, location, fault) &&
           (!settings.maxiter || read_limit(location, "maxiter", settings.maxiter, fault)) &&
           read_escape(&settings, location, fault) &&
           read_params(settings.params, type, location, fault) &&
           read_place(&settings, type, location, fault);
}
