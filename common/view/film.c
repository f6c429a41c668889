#include "common/view/film.h"

#include "common/base/alloc.h"
#include "common/view/between.h"
#include "common/view/line.h"

#include <math.h>
#include <string.h>

#define AT(member) .offset = offsetof(struct film_request, member)
#define TO " --to "

/* An eased film gathers speed for a third of its frames, or for this many. */
enum { LONGEST_RAMP = 120 };

/* What seems as fast as a zoom of one octave. */
#define PAN_SPANS 0.25
#define TURN_DEGREES 30.0
#define JULIA_CHANGE 0.02

enum { DEFAULT_FRAMES = 100, LONGEST_CHANGE = 20 };

static bool read_pace(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    struct film_request *request = place;
    request->frames = 0;
    return option_real(option, text, &request->pace, fault);
}

/* Without quotes the value is the view's first option, and the rest would be misread. */
bool option_view_line(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    struct view view;
    if (*text == '-' && !strpbrk(text, " \t\n=0123456789")) {
        if (!view_parse(&view, text, NULL, fault))
            return FAIL(fault, "the view needs quotes, as in --to '-x 0 -y 1 -r 1e-4'");
        view_free(&view);
    }
    return option_text(option, text, place, fault);
}

const struct option film_options[] = {
    {"--to", "LINE", "the view options that differ in the last frame", option_view_line, AT(to)},
    {"-n, --frames", "N", "how many frames (100)", option_whole, AT(frames), .min = 1,
     .max = MAX_FRAMES},
    {"--pace", "N", "in place of that: N frames for each octave", read_pace, .offset = 0,
     .min = 1e-3, .max = 1e6},
    {"--ease", NULL, "start and stop gently", option_flag, AT(ease)},
    {0},
};

/* Reads `line`, which it frees, and then `more`. */
static bool parse(struct view *view, char *line, const struct words *more, struct fault *fault)
{
    view_free(view);
    const bool valid = view_parse(view, line, more, fault);
    free(line);
    return valid;
}

static void add_size(struct words *words, const struct view *view, uint32_t samples)
{
    words_add_number(words, "-w", view->width);
    words_add_number(words, "-h", view->height);
    words_add_number(words, "--scale", 1);
    words_add_number(words, "-s", samples);
}

static bool split_last_line(struct words *words, const char *line, struct fault *fault)
{
    const char *second = strchr(line, '\n');
    if (second && strchr(line, '#') && second[strspn(second, " \t\r\n")])
        return FAIL(fault, "expected one view line, and there are more; try tail -n 1");
    return words_split(words, line, fault) &&
           (!words->count || *words->word[0] == '-' ||
            FAIL(fault,
                 "expected view options, not '%.40s'; for a file of them write --to "
                 "\"$(cat FILE)\", and for a picture --to \"$(mbimport FILE)\"",
                 words->word[0]));
}

/* Frames cannot differ in formula. If the arguments name none, they are given that of --to. */
static bool agree_on_formula(struct film *film, struct words *given, struct fault *fault)
{
    struct view_request asked = {0};
    const struct option_group groups[] = {{.options = view_options, .target = &asked}, {0}};
    const bool valid = options_parse_line(groups, given, fault);
    const bool named = formula_length(&asked.given.formula) || asked.power;
    view_request_free(&asked);
    if (!valid || named)
        return valid;
    char *formula = formula_text(&film->last.formula);
    words_add_option(given, "-F", formula);
    free(formula);
    return parse(&film->first, words_join(given), NULL, fault);
}

/* Frames cannot differ in size. It is that of the arguments or, if they give none, that of --to. */
static bool agree_on_size(struct film *film, const struct words *given, struct words *to,
                          struct fault *fault)
{
    struct view_request asked = {0};
    const struct option_group groups[] = {{.options = view_options, .target = &asked}, {0}};
    struct words size = {0};
    bool valid = options_parse_line(groups, given, fault);
    const bool sized =
        asked.given.width || asked.given.height || asked.bounds[0] || asked.scale > 0;
    add_size(&size, sized ? &film->first : &film->last,
             asked.given.samples ? film->first.samples : film->last.samples);
    words_add_all(to, &size);
    valid = valid && (sized || parse(&film->first, words_join(given), &size, fault)) &&
            parse(&film->last, view_line(&film->first), to, fault);

    film->first.samples = film->last.samples;
    film->first.jitter = film->last.jitter;
    if (!asked.axis)
        film->first.axis_down = film->last.axis_down;
    view_request_free(&asked);
    words_free(&size);
    return valid;
}

bool film_can_join(const struct view *first, const struct view *last, struct fault *fault)
{
    char *from = formula_text(&first->formula), *to = formula_text(&last->formula);
    const bool alike =
        !strcmp(from, to) ||
        FAIL(fault, "there is no way from %.100s to %.100s; give every frame one -F", from, to);
    free(from);
    free(to);
    if (!alike)
        return false;
    if (!first->julia_re != !last->julia_re)
        return FAIL(fault, "there is no way from the Mandelbrot set to a Julia set; give -J for "
                           "the first frame too");
    if (first->axis_down != last->axis_down)
        return FAIL(fault, "there is no way from one --axis to the other");
    if ((first->exp_map > 0) != (last->exp_map > 0))
        return FAIL(fault, "there is no way between a flat view and an --exp-map");
    return (!first->film && !last->film) || FAIL(fault, "a strip cannot be a frame of a film");
}

double film_length(const struct view *from, const struct view *to)
{
    const double pan = view_spans_apart(from, to) / PAN_SPANS;
    const double turn = fabs(to->rotate - from->rotate) / TURN_DEGREES;
    double change = 0;
    if (from->julia_re)
        change = hypot(strtod(to->julia_re, NULL) - strtod(from->julia_re, NULL),
                       strtod(to->julia_im, NULL) - strtod(from->julia_im, NULL));
    return fmax(fmax(fabs(view_octaves(from, to)), turn),
                CLAMP(fmax(pan, change / JULIA_CHANGE), 1, LONGEST_CHANGE));
}

uint32_t film_frames(const struct film_request *request, double length)
{
    if (request->frames || request->pace == 0)
        return request->frames ? request->frames : DEFAULT_FRAMES;
    return (uint32_t)CLAMP(round(request->pace * length) + 1, 2, MAX_FRAMES);
}

bool film_resolve(struct film *film, const struct film_request *request,
                  const struct words *view_words, struct fault *fault)
{
    *film = (struct film){.ease = request->ease};
    if (!parse(&film->first, words_join(view_words), NULL, fault))
        return false;
    struct words to = {0}, given = {0};
    words_add_all(&given, view_words);
    const bool valid = split_last_line(&to, request->to ? request->to : "", fault) &&
                       parse(&film->last, words_join(view_words), &to, fault) &&
                       agree_on_formula(film, &given, fault) &&
                       agree_on_size(film, &given, &to, fault) &&
                       film_can_join(&film->first, &film->last, fault);
    words_free(&to);
    words_free(&given);
    if (valid)
        film->frames = film_frames(request, film_length(&film->first, &film->last));
    else
        film_free(film);
    return valid || FAIL_WITHIN(fault, "--to");
}

/* The way gone after some steps, as the speed rises from 0 to 1 along half a cosine. */
static double way_from_rest(double steps, double ramp)
{
    return steps < ramp ? (steps - sin(M_PI * steps / ramp) * ramp / M_PI) / 2 : steps - ramp / 2;
}

struct view film_frame(const struct film *film, uint32_t frame)
{
    const uint32_t last = film->frames - 1;
    const double ramp = film->ease ? fmin(last / 3.0, LONGEST_RAMP) : 0, way = last - ramp;
    const double gone =
        2 * frame <= last ? way_from_rest(frame, ramp) : way - way_from_rest(last - frame, ramp);

    struct view first = film->first;
    if (film->last.limit && !first.limit)
        first.limit = MIN(film->last.limit, LEAST_AUTOMATIC_LIMIT);
    return view_between(&first, &film->last, gone, way);
}

char *film_text(const struct film *film)
{
    char *first = view_line(&film->first), *last = view_line(&film->last);
    char *text =
        xformat("-n %u %s%s" TO "%s", film->frames, film->ease ? "--ease " : "", first, last);
    free(first);
    free(last);
    return text;
}

bool film_parse(struct film *film, const char *text, struct fault *fault)
{
    *film = (struct film){0};
    const char *to = strstr(text, TO);
    if (!to)
        return FAIL(fault, "--film: this is not what mbseq --strips prints");

    struct film_request request = {0};
    struct view_request unused = {0};
    struct words words = {0}, first = {0};
    const struct option_group groups[] = {
        {.options = film_options, .target = &request},
        {.options = view_options, .target = &unused, .record = &first},
        {0}};
    char *start = xstrndup(text, (size_t)(to - text));
    const bool valid = words_split(&words, start, fault) &&
                       options_parse_line(groups, &words, fault) &&
                       view_parse(&film->first, "", &first, fault) &&
                       view_parse(&film->last, to + strlen(TO), NULL, fault) &&
                       film_can_join(&film->first, &film->last, fault) &&
                       (request.frames || FAIL(fault, "-n is missing"));
    film->frames = request.frames;
    film->ease = request.ease;
    free(start);
    words_free(&words);
    words_free(&first);
    view_request_free(&unused);
    if (!valid)
        film_free(film);
    return valid || FAIL_WITHIN(fault, "--film");
}

void film_free(struct film *film)
{
    view_free(&film->first);
    view_free(&film->last);
}
