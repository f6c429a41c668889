#include "cmd/mbzoom/reader.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/stream/comments.h"
#include "common/stream/field.h"
#include "common/view/line.h"

#include <string.h>

/* The stages before us leave the bar to us, as only we know when the film is done. */
static void open_next_file(struct reader *reader)
{
    const enum progress_choice choice = progress_choice();
    stream_open(&reader->in, *reader->paths++, "strip");
    progress_choose(choice);
}

static bool next_frame(struct reader *reader)
{
    while (!reader->unread && !stream_next(&reader->in)) {
        if (!*reader->paths)
            return false;
        stream_close(&reader->in);
        open_next_file(reader);
    }
    reader->unread = false;
    const struct header *header = &reader->in.header;
    if (header_is_field(header))
        die("%s is a field, not a picture: mbcolor is missing before mbzoom", reader->in.name);
    if (header->depth > 4)
        die("%s: a picture has 1 to 4 channels, not %u", reader->in.name, header->depth);
    if (comments_have(header->comments, "part"))
        die("%s holds a part of a strip; join the parts with mbjoin", reader->in.name);
    return true;
}

/* Returns the view of the current frame, to free; a zeroed one if a stage has dropped it. */
static struct view current_view(const struct reader *reader)
{
    struct view view = {0};
    struct fault fault;
    char *line = comments_find(reader->in.header.comments, "view");
    if (line && !view_parse(&view, line, NULL, &fault))
        die("%s: bad view comment: %s", reader->in.name, fault.text);
    if (line && !view.film)
        die("%s holds a picture that is no strip; start with mbseq --strips", reader->in.name);
    free(line);
    return view;
}

void reader_open(struct reader *reader, char *const *paths, const struct film *film)
{
    *reader = (struct reader){.paths = paths};
    open_next_file(reader);
    reader->unread = next_frame(reader);
    reader->first = reader->in.header;
    reader->first.comments = xstrdup(reader->in.header.comments);
    reader->first_view = current_view(reader);
    reader->supplied = comments_have(reader->first.comments, "mipmap");
    reader->format = pixel_format_new(&reader->first);

    struct fault fault;
    if (film)
        reader->film = *film;
    else if (!reader->first_view.film)
        die("%s does not say what film it is a strip of; give mbzoom the options that mbseq had",
            reader->in.name);
    if ((!film && !film_parse(&reader->film, reader->first_view.film, &fault)) ||
        !strips_plan(&reader->strips, &reader->film, &fault))
        die("%s cannot hold strips: %s", reader->in.name, fault.text);
}

static bool same_text(char *a, char *b)
{
    const bool same = a && b ? !strcmp(a, b) : a == b;
    free(a);
    free(b);
    return same;
}

/* The view, put where another one is. */
static char *line_in_place_of(struct view view, const struct view *place)
{
    view.width = place->width;
    view.height = place->height;
    view.x = place->x;
    view.y = place->y;
    view.span = place->span;
    view.rotate = place->rotate;
    view.axis_down = place->axis_down;
    view.stretch = place->stretch;
    view.stretch_angle = place->stretch_angle;
    view.exp_map = place->exp_map;
    view.film = place->film;
    view.strip = place->strip;
    return view_line(&view);
}

static void check_view(const struct reader *reader, const struct view *view,
                       const struct view *wanted)
{
    const char *name = reader->in.name;
    if (strcmp(view->film, wanted->film) != 0)
        die("%s: strip %u is from another film", name, view->strip);
    if (view->strip > wanted->strip)
        die("%s: strip %u of %u is missing or out of order: strip %u came in its place", name,
            wanted->strip, reader->strips.count, view->strip);
    if (view->strip < wanted->strip)
        die("%s: strip %u is out of order: it came again, after strip %u", name, view->strip,
            reader->count);
    if (!same_text(view_line(view), line_in_place_of(*view, wanted)))
        die("%s: strip %u has not the size or place that mbseq gave it", name, view->strip);
    if (reader->first_view.film &&
        !same_text(view_line(view), line_in_place_of(reader->first_view, wanted)))
        die("%s: strip %u was computed with other options than strip 1", name, view->strip);
}

static void check_colors(const struct reader *reader, uint32_t number)
{
    const struct header *header = &reader->in.header, *first = &reader->first;
    if (header->depth != first->depth || header->maxval != first->maxval ||
        !same_text(comments_find(header->comments, "color"),
                   comments_find(first->comments, "color")))
        die("%s: strip %u was coloured with other options than strip 1", reader->in.name, number);
}

static bool has_size(const struct reader *reader, uint32_t width, uint32_t height)
{
    return reader->in.header.width == width && reader->in.header.height == height;
}

/* Moves to a level of the strip that is wanted, counted from its first, and checks it. */
static void next_level(struct reader *reader, const struct view *wanted, uint32_t level)
{
    const uint32_t number = wanted->strip;
    if (!next_frame(reader))
        die("%s ends too soon: %sstrip %u of %u is missing", reader->in.name,
            level ? "a level of " : "", number, reader->strips.count);
    const struct header *header = &reader->in.header;
    struct view view = current_view(reader);
    const uint32_t samples = view.film ? view.samples : wanted->samples;
    if (view.film && !level)
        check_view(reader, &view, wanted);
    check_colors(reader, number);
    if ((level && view.strip != number) ||
        !same_text(comments_find(header->comments, "mipmap"),
                   reader->supplied ? xformat("%u/%u", level + 1, 1 + mipmap_levels(wanted->width))
                                    : NULL))
        die("%s: level %u of strip %u is missing or out of order", reader->in.name, level + 1,
            number);
    view_free(&view);

    const uint32_t width = mipmap_side(wanted->width, level ? level - 1 : 0);
    const uint32_t height = mipmap_side(wanted->height, level ? level - 1 : 0);
    if (!has_size(reader, width, height) &&
        (reader->supplied || !has_size(reader, width * samples, height * samples)))
        die("%s: strip %u is %u x %u, and should be %u x %u", reader->in.name, number,
            header->width, header->height, width, height);
}

void reader_next(struct reader *reader, struct mipmap *mipmap)
{
    const struct strips *strips = &reader->strips;
    const uint32_t first = strips_first_level(strips, strips_octave(strips, reader->count + 1));
    struct view wanted = strips_view(strips, &reader->film, reader->count + 1);
    for (uint32_t level = first; level < strips->levels + reader->supplied; level++) {
        if (level == first || reader->supplied) {
            next_level(reader, &wanted, level - first);
            mipmap_read(mipmap, level, &reader->in);
        }
        const uint32_t width = mipmap_side(strips->width, level);
        if (!reader->supplied && mipmap->width[level] != width)
            mipmap_shrink(mipmap, reader->format, level == first ? level : level - 1, level, width,
                          mipmap_side(strips->height, level));
    }
    view_free(&wanted);
    reader->count++;
}

void reader_close(struct reader *reader)
{
    if (next_frame(reader))
        die("%s: a picture follows strip %u, which is the film's last", reader->in.name,
            reader->count);
    stream_close(&reader->in);
    header_free(&reader->first);
    view_free(&reader->first_view);
    film_free(&reader->film);
    free(reader->format);
}
