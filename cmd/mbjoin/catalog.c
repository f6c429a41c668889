#include "cmd/mbjoin/catalog.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/stream/comments.h"
#include "common/stream/field.h"
#include "common/view/line.h"

#include <string.h>

/* Works out from its view what a part must measure, and the header of the whole. */
static bool describe(const struct header *own, struct part *part, struct header *whole,
                     struct fault *fault)
{
    char *which = comments_find(own->comments, "part"),
         *line = comments_find(own->comments, "view");
    struct view view = {0};
    const bool valid =
        which && line ? part_parse(part, which, fault) && view_parse(&view, line, NULL, fault)
                      : FAIL(fault, "not a part; " HOW_TO_MAKE_PARTS ", and keep its comments");
    const uint32_t scale = header_is_field(own) ? view.samples : 1;
    const uint32_t width = view.width * scale, height = view.height;
    view_free(&view);
    free(which);
    free(line);
    if (!valid)
        return false;

    const uint32_t rows = (part_bottom(*part, height) - part_top(*part, height)) * scale;
    if (own->width != width || own->height != rows)
        return FAIL(fault, "part %u/%u of its view is %u x %u, but this is %u x %u", part->number,
                    part->count, width, rows, own->width, own->height);
    *whole = *own;
    whole->height = height * scale;
    whole->comments = comments_without(own->comments, "part");
    return true;
}

static bool same_note(const struct header *a, const struct header *b, const char *key)
{
    char *one = comments_find(a->comments, key), *other = comments_find(b->comments, key);
    const bool same = !strcmp(one ? one : "", other ? other : "");
    free(one);
    free(other);
    return same;
}

/* Returns NULL if there is none. */
static const char *difference(const struct header *a, const struct header *b)
{
    if (header_is_field(a) != header_is_field(b))
        return "one is a field and one a picture";
    if (!same_note(a, b, "view"))
        return "their views differ";
    if (!same_note(a, b, "color"))
        return "their colour options differ";
    if (a->depth != b->depth || a->maxval != b->maxval || strcmp(a->tuple_type, b->tuple_type) != 0)
        return "their channels or surveys differ";
    return NULL;
}

/* Takes over the header's comments. */
static struct whole *find_frame(struct catalog *catalog, size_t number, struct header *header,
                                const char *name)
{
    if (number == catalog->frame_count) {
        catalog->frames = grow_array(catalog->frames, number, sizeof *catalog->frames);
        catalog->frames[catalog->frame_count++] =
            (struct whole){.header = *header,
                           .first_name = name,
                           .pieces = xcalloc(catalog->parts, sizeof(struct piece)),
                           .count = 0};
        return &catalog->frames[number];
    }
    struct whole *frame = &catalog->frames[number];
    const char *cause = difference(header, &frame->header);
    if (cause)
        die("%s does not belong with %s: %s", name, frame->first_name, cause);
    header_free(header);
    return frame;
}

struct piece *catalog_add(struct catalog *catalog, const struct stream *in, size_t input)
{
    struct part part;
    struct header header;
    struct fault fault;
    if (!describe(&in->header, &part, &header, &fault))
        die("%s: %s", in->name, fault.text);
    if (!catalog->frame_count) {
        catalog->parts = part.count;
        catalog->seen = xcalloc(part.count, sizeof *catalog->seen);
    } else if (part.count != catalog->parts) {
        die("%s does not belong with %s: it is one of %u parts, not of %u", in->name,
            catalog->frames->first_name, part.count, catalog->parts);
    }

    struct tally *seen = &catalog->seen[part.number - 1];
    *seen = (struct tally){.input = input, .frames = seen->input == input ? seen->frames + 1 : 1};
    struct whole *frame = find_frame(catalog, seen->frames - 1, &header, in->name);
    struct piece *piece = &frame->pieces[part.number - 1];
    if (piece->name)
        die("part %u/%u is repeated: in %s and in %s", part.number, part.count, piece->name,
            in->name);
    *piece = (struct piece){.name = in->name, .rows = in->header.height};
    frame->count++;
    return piece;
}

/* The number of the first part that has come, or of the first that has not. */
static uint32_t first_part(const struct whole *frame, bool present)
{
    uint32_t i = 0;
    while ((frame->pieces[i].name != NULL) != present)
        i++;
    return i + 1;
}

void catalog_require(const struct catalog *catalog, size_t number)
{
    const struct whole *frame = &catalog->frames[number];
    const uint32_t parts = catalog->parts, missing = parts - frame->count;
    if (!missing)
        return;
    if (number && !difference(&frame->header, &frame[-1].header))
        die("part %u/%u is repeated in %s", first_part(frame, true), parts, frame->first_name);

    struct buffer cause = {0};
    if (catalog->frame_count > 1)
        buffer_format(&cause, "frame %zu: ", number + 1);
    buffer_format(&cause, "part %u/%u is missing", first_part(frame, false), parts);
    if (missing > 1)
        buffer_format(&cause, ", and %u more", missing - 1);
    die("%s", cause.data);
}
