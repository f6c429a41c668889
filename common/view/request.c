#include "common/view/request.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/text/number.h"
#include "common/view/size.h"

#include <math.h>
#include <stdatomic.h>
#include <string.h>

#define GIVEN(member) .offset = offsetof(struct view_request, given.member)

static bool within_reach(const char *canonical, struct fault *fault)
{
    return fabs(strtod(canonical, NULL)) <= MAX_MAGNITUDE ||
           FAIL(fault, "%.40s is too large; the limit is %g", canonical, MAX_MAGNITUDE);
}

static bool read_coordinate(const struct option *option, const char *text, void *place,
                            struct fault *fault)
{
    (void)option;
    char **coordinate = place;
    replace_text(coordinate, number_canonical(text, fault));
    return *coordinate && within_reach(*coordinate, fault);
}

static bool read_point(const char *text, char **re, char **im, struct fault *fault)
{
    replace_text(re, NULL);
    replace_text(im, NULL);
    return number_complex(text, re, im, fault) && within_reach(*re, fault) &&
           within_reach(*im, fault);
}

static bool read_center(const struct option *option, const char *text, void *place,
                        struct fault *fault)
{
    (void)option;
    struct view *view = &((struct view_request *)place)->given;
    return read_point(text, &view->x, &view->y, fault);
}

/* With no point in it, 0,75 is more likely one number with a decimal comma. */
static bool read_part_of_center(const struct option *option, const char *text, void *place,
                                struct fault *fault)
{
    if (read_coordinate(option, text, place, fault))
        return true;
    char *re = NULL, *im = NULL;
    struct fault unused;
    if ((strchr(text, '.') || !strchr(text, ',')) && read_point(text, &re, &im, &unused))
        fault_set(fault, "'%.40s' is not a real number; for the whole centre use --center", text);
    free(re);
    free(im);
    return false;
}

static bool read_size(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    struct view *view = &((struct view_request *)place)->given;
    return size_parse(text, &view->width, &view->height, fault);
}

static bool read_samples(const struct option *option, const char *text, void *place,
                         struct fault *fault)
{
    uint32_t across, down;
    struct fault unused;
    if (option_side(option, text, place, fault))
        return true;
    if (size_parse(text, &across, &down, &unused) && across <= MAX_SAMPLES)
        fault_set(fault, "give one side: -s %u takes %u x %u samples", across, across, across);
    return false;
}

static bool read_negated(const struct option *option, const char *text, void *place,
                         struct fault *fault)
{
    char **coordinate = place;
    if (!read_coordinate(option, text, place, fault))
        return false;
    replace_text(coordinate, number_negated(*coordinate));
    return true;
}

static bool read_positive(const char *text, char **place, struct fault *fault)
{
    replace_text(place, number_positive(text, fault));
    return *place != NULL;
}

static bool read_span(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    struct view_request *request = place;
    replace_text(&request->zoom, NULL);
    return (read_positive(text, &request->given.span, fault) || point_to_size(text, fault)) &&
           within_reach(request->given.span, fault);
}

static bool read_zoom(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    struct view_request *request = place;
    replace_text(&request->given.span, NULL);
    return read_positive(text, &request->zoom, fault);
}

static bool read_bounds(const struct option *option, const char *text, void *place,
                        struct fault *fault)
{
    struct view_request *request = place;
    replace_text(&request->given.x, NULL);
    replace_text(&request->given.y, NULL);
    replace_text(&request->given.span, NULL);
    replace_text(&request->zoom, NULL);

    for (size_t i = 0; i < LENGTH(request->bounds); i++) {
        text += strspn(text, " ");
        const size_t length = strcspn(text, ",");
        if ((text[length] == ',') != (i + 1 < LENGTH(request->bounds)))
            return FAIL(fault, "expected four numbers, %s", option->value);
        char *number = xstrndup(text, length);
        const bool valid = read_coordinate(option, number, &request->bounds[i], fault);
        free(number);
        if (!valid)
            return false;
        text += length + 1;
    }
    return true;
}

static bool read_limit(const struct option *option, const char *text, void *place,
                       struct fault *fault)
{
    *(uint64_t *)place = 0;
    return !strcasecmp(text, "auto") || option_count(option, text, place, fault);
}

static bool read_threshold(const struct option *option, const char *text, void *place,
                           struct fault *fault)
{
    return number_real(text, -INFINITY, option->max, place, fault) &&
           (*(double *)place > 1 || FAIL(fault, "%.40s is not above 1", text));
}

static bool read_bailout(const struct option *option, const char *text, void *place,
                         struct fault *fault)
{
    double *threshold = place;
    if (!read_threshold(option, text, place, fault))
        return false;
    *threshold *= *threshold;
    return true;
}

static bool read_julia(const struct option *option, const char *text, void *place,
                       struct fault *fault)
{
    (void)option;
    struct view *view = &((struct view_request *)place)->given;
    return read_point(text, &view->julia_re, &view->julia_im, fault);
}

static bool read_formula(const struct option *option, const char *text, void *place,
                         struct fault *fault)
{
    (void)option;
    struct view_request *request = place;
    request->lists_formulas = !strcasecmp(text, "list");
    return request->lists_formulas || formula_parse(&request->given.formula, text, fault);
}

static bool read_power(const struct option *option, const char *text, void *place,
                       struct fault *fault)
{
    return option_whole(option, text, place, fault) ||
           FAIL(fault, "'%.40s' is not a whole number from %d to %d", text, LEAST_POWER, MAX_POWER);
}

static bool read_axis(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    int down;
    if (!option_choice(option, text, &down, fault))
        return false;
    ((struct view_request *)place)->axis = down ? AXIS_DOWN : AXIS_UP;
    return true;
}

static bool read_stretch(const struct option *option, const char *text, void *place,
                         struct fault *fault)
{
    (void)option;
    struct view *view = &((struct view_request *)place)->given;
    char *factor = xstrdup(text), *angle = factor;
    view->stretch_angle = 0;
    const bool valid =
        number_real(strsep(&angle, ","), 1 / MAX_STRETCH, MAX_STRETCH, &view->stretch, fault) &&
        (!angle || number_real(angle, -1e9, 1e9, &view->stretch_angle, fault));
    free(factor);
    return valid;
}

/* It is written back between quotes, and into a header's comment. */
static bool read_film(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    for (const char *at = text; *at; at++)
        if (*at < ' ' || *at > '~' || strchr("'\"\\#", *at))
            return FAIL(fault, "this is not what mbseq --strips prints");
    replace_text(place, xstrdup(text));
    return true;
}

const struct option view_options[] = {
    {"-w, --width", "N", "in pixels (1024); in a new view one side keeps 4:3", option_side,
     GIVEN(width), .min = 1, .max = MAX_SIDE, .served = true},
    {"-h, --height", "N", "(768); a view line keeps its other side: see --scale", option_side,
     GIVEN(height), .min = 1, .max = MAX_SIDE, .served = true},
    {"--size", "WxH", "both sides; also 720p, 1080p, 1440p, 4k, 8k", read_size, .offset = 0,
     .served = true},
    {"-x, --xpos", "RE", "centre, to any number of digits (-0.75)", read_part_of_center, GIVEN(x),
     .served = true},
    {"-y, --ypos", "IM", "its imaginary part (0)", read_part_of_center, GIVEN(y), .served = true},
    {"--center, --centre", "RE,IM", "both parts; also RE+IMi", read_center, .offset = 0,
     .served = true},
    {"-r, --span, --radius", "S", "width of the view on the plane (3.5)", read_span, .offset = 0,
     .served = true},
    {"-z, --zoom", "Z", "in place of the span: the short side is 2/Z", read_zoom, .offset = 0,
     .served = true},
    {"--offsetX", "A", "the same as -x -A", read_negated, GIVEN(x), .served = true},
    {"--offsetY", "B", "the same as -y B", read_coordinate, GIVEN(y), .served = true},
    {"--bounds", "X0,X1,Y0,Y1", "in place of centre and span", read_bounds, .offset = 0,
     .served = true},
    {"--rotate", "DEGREES", "turn the view anticlockwise (0)", option_real, GIVEN(rotate),
     .min = -1e9, .max = 1e9, .served = true, .subject = ABOUT_SAMPLING},
    {"--axis", "up|down", "where the imaginary axis points (up; ships: down)", read_axis,
     .offset = 0, .served = true, .subject = ABOUT_SET},
    {"--stretch", "FACTOR[,DEGREES]", "cover more of the plane that way, less across (1)",
     read_stretch, .offset = 0, .served = true, .subject = ABOUT_SAMPLING},
    {"--exp-map", "OCTAVES", "columns go round the centre, and rows inwards", option_real,
     GIVEN(exp_map), .min = 0, .max = MAX_EXP_MAP, .served = true},
    {"--film", "TEXT", "set by mbseq --strips: the film that this is part of", read_film,
     GIVEN(film)},
    {"--strip", "K", "and the number of the strip", option_whole, GIVEN(strip), .min = 1,
     .max = UINT32_MAX},
    {"-F, --formula", "NAME[:POWER],...|list", "what is iterated (mandelbrot)", read_formula,
     .offset = 0, .served = true, .subject = ABOUT_SET},
    {"--power", "P", "of the formulas that name none, 2 to 16 (2)", read_power,
     .offset = offsetof(struct view_request, power), .min = LEAST_POWER, .max = MAX_POWER,
     .served = true},
    {"-i, --iter, --iteration, --iterations", "N|auto", "iteration limit (auto: 1000 or more)",
     read_limit, GIVEN(limit), .min = 1, .max = MAX_ITERATIONS, .served = true,
     .subject = ABOUT_SAMPLING},
    {"-b, --bailout", "R", "escape radius, above 1 (256)", read_bailout, GIVEN(threshold),
     .max = MAX_MAGNITUDE, .served = true, .subject = ABOUT_SET},
    {"--threshold", "T", "the square of the escape radius", read_threshold, GIVEN(threshold),
     .max = MAX_MAGNITUDE * MAX_MAGNITUDE, .served = true, .subject = ABOUT_SET},
    {"-J, --julia", "RE,IM", "the Julia set of this constant; also RE+IMi", read_julia, .offset = 0,
     .served = true, .subject = ABOUT_SET},
    {"-s, --samples, --smoothness", "N", "N x N samples a pixel, to antialias (1)", read_samples,
     GIVEN(samples), .min = 1, .max = MAX_SAMPLES, .served = true},
    {"--jitter", NULL, "move samples within their cells, against moire", option_flag, GIVEN(jitter),
     .served = true, .subject = ABOUT_SAMPLING},
    {"--scale", "K", "multiply both sides, as to resize a view line (1)", option_real,
     .offset = offsetof(struct view_request, scale), .min = 1.0 / MAX_SIDE, .max = MAX_SIDE,
     .served = true},
    {0},
};

bool view_request_is_placed(const struct view_request *request)
{
    const struct view *given = &request->given;
    return given->x || given->y || given->span || given->julia_re || request->zoom ||
           request->bounds[0];
}

static atomic_flag warned = ATOMIC_FLAG_INIT;

/* A view line names every power, so one that was made with --power 3 may meet that option again. */
void view_request_warn(const struct view_request *request)
{
    if (request->power && formula_overrules_power(&request->given.formula, request->power) &&
        !atomic_flag_test_and_set(&warned))
        warning("--power has no effect where every name in -F has a power of its own");
}

void view_request_hush(void)
{
    atomic_flag_test_and_set(&warned);
}

void view_request_free(struct view_request *request)
{
    view_free(&request->given);
    free(request->zoom);
    for (size_t i = 0; i < LENGTH(request->bounds); i++)
        free(request->bounds[i]);
}
