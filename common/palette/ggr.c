/* GIMP .ggr: segments, each with its own curve and colour space. They are sampled into stops. */
#include "common/palette/file.h"
#include "common/text/number.h"

#include <math.h>

enum { LEFT, MIDDLE, RIGHT, FROM, TO = FROM + 4, SHAPE = TO + 4, SPACE, FEWEST, MOST = FEWEST + 2 };
enum shape { LINEAR, CURVED, SINE, SPHERE_UP, SPHERE_DOWN, STEP };
enum space { RGB, HSV_ANTICLOCKWISE, HSV_CLOCKWISE };
enum { STOPS_IN_ALL = 1024 };

static bool recognizes(struct source *source)
{
    char *line = source_line(source);
    return line && after_start(line, "GIMP Gradient");
}

/* `even` is 0, 1/2 and 1 at the left, the middle and the right. */
static double weight_at(const double *segment, double position, double even, int half)
{
    const double length = segment[RIGHT] - segment[LEFT];
    const double middle = CLAMP((segment[MIDDLE] - segment[LEFT]) / length, 1e-9, 1 - 1e-9);
    switch ((enum shape)segment[SHAPE]) {
    case CURVED:
        return pow(CLAMP((position - segment[LEFT]) / length, 0, 1), log(0.5) / log(middle));
    case SINE:
        return (1 - cos(M_PI * even)) / 2;
    case SPHERE_UP:
        return sqrt(even * (2 - even));
    case SPHERE_DOWN:
        return 1 - sqrt(1 - even * even);
    case STEP:
        return half;
    case LINEAR:
        break;
    }
    return even;
}

static struct color color_at(const double *segment, double weight)
{
    const double *a = segment + FROM, *b = segment + TO;
    const struct color from = {a[0], a[1], a[2], a[3]}, to = {b[0], b[1], b[2], b[3]};
    const struct color mixed = color_blend(from, to, weight, BLEND_SRGB);
    if (segment[SPACE] == RGB)
        return mixed;

    const struct hsv start = color_to_hsv(from), end = color_to_hsv(to);
    double turn = end.hue - start.hue;
    if (segment[SPACE] == HSV_ANTICLOCKWISE ? turn <= 0 : turn >= 0)
        turn += segment[SPACE] == HSV_ANTICLOCKWISE ? 360 : -360;
    return color_from_hsv(
        (struct hsv){start.hue + turn * weight,
                     start.saturation + (end.saturation - start.saturation) * weight,
                     start.value + (end.value - start.value) * weight},
        mixed.alpha);
}

static void add_segment(struct palette *palette, const double *segment)
{
    for (int half = 0; half < 2 && segment[RIGHT] > segment[LEFT]; half++) {
        const double start = segment[LEFT + half], length = segment[MIDDLE + half] - start;
        const int steps = (int)(length * STOPS_IN_ALL) + 1;
        for (int i = 0; i <= steps; i++) {
            const double share = (double)i / steps, position = start + length * share;
            const double weight = weight_at(segment, position, (half + share) / 2, half);
            palette_add(palette, MIN(position, segment[MIDDLE + half]), color_at(segment, weight));
        }
    }
}

static bool read_segment(char *line, double *segment, struct fault *fault)
{
    size_t count = 0;
    for (const char *word; (word = next_word(&line)); count++) {
        uint32_t choice;
        const uint32_t last = count == SHAPE ? STEP : count == SPACE ? HSV_CLOCKWISE : 4;
        if (count == MOST || (count < SHAPE ? !number_real(word, 0, 1, &segment[count], fault)
                                            : !number_whole(word, 0, last, &choice, fault)))
            return count == MOST && FAIL(fault, "a segment has over %d numbers", MOST);
        if (count >= SHAPE)
            segment[count] = choice;
    }
    return count == FEWEST || count == MOST ||
           FAIL(fault, "a segment has %d or %d numbers, not %zu", FEWEST, MOST, count);
}

static bool read_ggr(struct source *source, const char *entry, struct palette *palette,
                     struct fault *fault)
{
    (void)entry;
    source_line(source);
    char *line = source_line(source);
    if (line && after_start(line, "Name:"))
        line = source_line(source);
    uint32_t count;
    if (!number_whole(line ? line : "", 1, UINT32_MAX, &count, fault))
        return FAIL_WITHIN(fault, "the count of segments");

    palette->steady = true;
    double reached = 0;
    for (uint32_t i = 0; i < count; i++) {
        double segment[MOST];
        line = source_line(source);
        if (!line)
            return FAIL(fault, "cut short after %u of %u segments", i, count);
        if (!read_segment(line, segment, fault))
            return false;
        if (segment[LEFT] < reached - 1e-5 || segment[MIDDLE] < segment[LEFT] ||
            segment[RIGHT] < segment[MIDDLE])
            return FAIL(fault, "the segment's positions are out of order");
        for (int k = LEFT; k <= RIGHT; k++)
            reached = segment[k] = MAX(segment[k], reached);
        add_segment(palette, segment);
    }
    return !source_line(source) || FAIL(fault, "more than the %u segments announced", count);
}

const struct palette_format palette_ggr = {.recognizes = recognizes, .read = read_ggr};
