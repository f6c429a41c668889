#include "cmd/mbcolor/film.h"

#include "cmd/mbcolor/bands.h"
#include "cmd/mbcolor/fit/film_fit.h"
#include "cmd/mbcolor/frame/simd.h"
#include "cmd/mbcolor/piecewise.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/stream/comments.h"
#include "common/view/line.h"
#include "common/view/strips.h"

/* A smaller level is coloured from this many samples a side of each texel, and not from all. */
enum { ENOUGH_SAMPLES = 3 };

/* All the fields of a film have the same surveys, so the fit is made once. */
static bool fit_film(struct frame *frame, const char *comments, struct fault *fault)
{
    static char *fitted;
    static struct surveys surveys;
    char *text = comments_find(comments, "surveys");
    bool valid = true;
    if (!text || !fitted || strcmp(text, fitted) != 0) {
        film_fit_free(frame->film_fit);
        valid = !text || surveys_parse(&surveys, text, fault);
        frame->film_fit = text && valid ? film_fit_new(&surveys) : NULL;
    }
    replace_text(&fitted, text);
    return valid;
}

/* The strip that was set up last. */
static struct film film;
static struct strips strips;
static uint32_t octave;

static bool find_strip(struct frame *frame, const char *comments, struct fault *fault)
{
    char *line = comments_find(comments, "view");
    struct view view = {0};
    film_free(&film);
    frame->is_strip = line && strstr(line, " --film ");
    const bool valid =
        !frame->is_strip ||
        (view_parse(&view, line, NULL, fault) &&
         film_parse(&film, view.film ? view.film : "", fault) &&
         strips_plan(&strips, &film, fault) &&
         (view.strip <= strips.count || FAIL(fault, "the film has no strip %u", view.strip)));
    if (valid && frame->is_strip)
        octave = strips_octave(&strips, view.strip);
    view_free(&view);
    free(line);
    return valid || FAIL_WITHIN(fault, "bad view comment");
}

static bool is_lit(const struct frame *frame)
{
    return color_lights_normals(frame->settings) || frame->lights_slopes;
}

bool film_set_up(struct frame *frame, const char *comments, struct fault *fault)
{
    static bool warned;
    if (!fit_film(frame, comments, fault) || !find_strip(frame, comments, fault))
        return false;
    if (frame->is_strip && is_lit(frame) && !strips_can_be_lit(&strips) && !warned) {
        warning("this film turns so fast that the light turns with it; draw it frame by frame");
        warned = true;
    }
    return !needs_mipmap(frame) || !comments_have(comments, "part") ||
           FAIL(fault, "these colours need a whole strip; join its parts first with mbjoin");
}

bool needs_mipmap(const struct frame *frame)
{
    const char *extra = frame->extra_name;
    return frame->is_strip && (color_reads_distance(frame->settings) || frame->lights_slopes ||
                               (extra && !strcmp(extra, "distance")));
}

/* Of `many` in a line, the one in the middle of the i-th of `few` cells. */
static uint64_t middle_of_cell(uint64_t i, uint64_t few, uint64_t many)
{
    return (2 * i + 1) * many / (2 * few);
}

/* The film's turn, in radians on the screen, from the strip's own to that of the frame which shows
 * this row of this level. Added to the normals, it holds the light still. */
static double turn_at(uint32_t level, double row)
{
    const double own = strips_first_level(&strips, octave) + (double)level - 1;
    const double left = 1 - strips_shown_at(&strips, octave + row, own) / strips.octaves;
    const double degrees = (strips.narrow->rotate - strips.wide->rotate) * left;
    return remainder(strips.narrow->axis_down ? -degrees : degrees, 360) * M_PI / 180;
}

static void turn_normals(const struct frame *frame, unsigned char *tuples, double turn)
{
    const struct layout *layout = &frame->field.layout;
    const struct channel *normal = layout_find(layout, "normal");
    for (size_t col = 0; col < frame->width; col++) {
        unsigned char *at = tuples + col * layout->depth + normal->offset;
        if (normal->type == TYPE_F64) {
            double angle;
            memcpy(&angle, at, sizeof angle);
            memcpy(at, &(double){angle + turn}, sizeof angle);
        } else {
            memcpy(at, &(float){float_at(at) + (float)turn}, sizeof(float));
        }
    }
}

/* Gives the frame the samples for a level: those of the whole, or new ones in `picked`. */
static void pick_samples(struct frame *frame, const struct frame *whole, uint32_t level,
                         struct spool *picked)
{
    const bool turns =
        is_lit(frame) && film.first.rotate != film.last.rotate && strips_can_be_lit(&strips);
    frame->tuples = whole->tuples;
    if (!turns && frame->width == whole->width && frame->height == whole->height)
        return;
    frame->tuples = picked;

    const size_t depth = whole->field.layout.depth, stride = whole->width * depth;
    unsigned char *from = xmalloc(stride), *to = xmalloc(frame->width * depth);
    size_t *offsets = xcalloc(frame->width, sizeof *offsets);
    for (uint32_t col = 0; col < frame->width; col++)
        offsets[col] = middle_of_cell(col, frame->width, whole->width) * depth;
    for (uint32_t row = 0; row < frame->height; row++) {
        spool_read(whole->tuples, middle_of_cell(row, frame->height, whole->height) * stride, from,
                   stride);
        for (uint32_t col = 0; col < frame->width; col++)
            memcpy(to + col * depth, from + offsets[col], depth);
        if (turns)
            turn_normals(frame, to, turn_at(level, (row + 0.5) / frame->height));
        spool_add(picked, to, frame->width * depth);
    }
    free(offsets);
    free(from);
    free(to);
}

static void halve(struct painter *painter, uint32_t strip_samples)
{
    struct frame *frame = &painter->frame;
    const uint32_t enough = CLAMP(strip_samples + 1, ENOUGH_SAMPLES, MAX_SAMPLES);
    painter->picture.width = mipmap_side(painter->picture.width, 1);
    painter->picture.height = mipmap_side(painter->picture.height, 1);
    frame->field.samples = MIN(2 * frame->field.samples, enough);
    frame->width = painter->picture.width * frame->field.samples;
    frame->height = painter->picture.height * frame->field.samples;
}

/* The first two levels both have the strip's size, as the corners of the screen magnify it. */
void paint_mipmap(struct painter *painter, struct stream *in, struct output *out)
{
    struct frame *frame = &painter->frame;
    struct spool samples = {0}, picked = {0};
    spool_samples(&samples, in, (uint64_t)header_row_bytes(&in->header) * frame->height);
    frame->tuples = &samples;
    const struct frame whole = *frame;
    const uint32_t levels = 1 + mipmap_levels(painter->picture.width);
    char *comments = xstrdup(painter->picture.comments);

    for (uint32_t level = 0; level < levels; level++) {
        if (level > 1)
            halve(painter, whole.field.samples);
        pick_samples(frame, &whole, level, &picked);
        frame->sample_size = ldexp(1 / TEXEL_PIXELS, (int)level - 1);
        frame->pixel_size = frame->sample_size * whole.field.samples;
        frame->screen_size = frame->pixel_size * film.first.width;
        replace_text(&painter->picture.comments,
                     xformat("%smipmap %u/%u\n", comments, level + 1, levels));
        paint_picture(painter, in, out);
        spool_free(&picked);
    }
    free(comments);
    spool_free(&samples);
    frame->tuples = NULL;
}
