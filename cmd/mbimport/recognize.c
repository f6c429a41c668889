#include "cmd/mbimport/recognize.h"

#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/colors.h"
#include "cmd/mbimport/picture/picture.h"
#include "common/base/alloc.h"
#include "common/stream/stream.h"
#include "common/view/line.h"

#include <string.h>

/* The first that recognizes a file reads it, so those that name their program come first. */
static const struct text_format *const text_formats[] = {
    &format_fct,       &format_fdn, &format_par,          &format_kfr,
    &format_deepdrill, &format_f3,  &format_rust_fractal, &format_xpf,
};

static const struct {
    const char *magic;
    bool (*read)(struct import *import, FILE *file, struct fault *fault);
} image_formats[] = {{"\x89PNG", import_png},
                     {"\xff\xd8", import_jpeg},
                     {"GIF8", import_gif},
                     {"v/1\x01", import_exr}};

static bool has_no_entries(const struct import *import, struct fault *fault)
{
    return !import->entry || FAIL(fault, "it has no named entries, so no '%.40s'", import->entry);
}

static const struct text_format *format_of(struct source *source)
{
    for (size_t i = 0; i < LENGTH(text_formats); i++) {
        const bool recognized = text_formats[i]->recognizes(source);
        source_rewind(source);
        if (recognized)
            return text_formats[i];
    }
    return NULL;
}

static bool holds_view_lines(struct source *source)
{
    const char *line = source_line(source);
    while (line && line_is_blank(line))
        line = source_line(source);
    struct view view;
    struct fault unused;
    const bool valid = line && view_parse(&view, line, NULL, &unused);
    if (valid)
        view_free(&view);
    source_rewind(source);
    return valid;
}

static bool read_text(struct import *import, struct source *source, struct fault *fault)
{
    const struct text_format *format = format_of(source);
    if (!format && !source_line(source))
        return FAIL(fault, "no location in it: it is empty");
    source_rewind(source);
    if (!format && holds_view_lines(source))
        return FAIL(fault, "no location in it, but view lines; draw them with mbrender --views");
    if (!format)
        return FAIL(fault, "no location in it; we read .kfr, .toml, .ini, .fdn, .par, .xpf, .fct "
                           "and pictures");
    if (format->read_many)
        return format->read_many(source, import, fault);

    struct location location = {.picture_height = import->height};
    bool valid = has_no_entries(import, fault) && format->read_one(source, &location, fault);
    if (valid) {
        if (import->width && import->height && !location.view.width && !location.view.height) {
            location.view.width = import->width;
            location.view.height = import->height;
        }
        char *colors = colors_of_source(import, format->palette, source);
        source_rewind(source);
        valid = import_location(import, &location, NULL, colors, fault);
        free(colors);
    }
    location_free(&location);
    return valid;
}

static bool import_text(struct import *import, FILE *file, struct fault *fault)
{
    struct text text;
    struct source source;
    text_attach(&text, file, import->name);
    if (!source_read(&source, &text, fault))
        return false;
    const bool valid = read_text(import, &source, fault);
    if (!valid)
        source_locate(&source, fault);
    source_free(&source);
    return valid;
}

/* Other programs put the text of a location file into their pictures. */
static bool import_remark(struct import *import, struct fault *fault)
{
    struct source source = {0};
    const bool known =
        import->remark && source_of_text(&source, import->remark, "", fault) && format_of(&source);
    const bool valid = known
                           ? read_text(import, &source, fault) || FAIL_WITHIN(fault, "its comment")
                           : FAIL(fault, "no view is stored in it");
    source_free(&source);
    return valid;
}

static bool import_netpbm(struct import *import, FILE *file, struct fault *fault)
{
    struct stream stream;
    stream_attach(&stream, file, import->name, "field or picture");
    enum stream_step step = STREAM_FRAME;
    bool valid = true;
    while (valid && (step = stream_step(&stream, fault)) == STREAM_FRAME) {
        valid = import_comments(import, stream.header.comments, fault) ||
                FAIL_WITHIN(fault, "%s", import->name);
        valid = valid && stream_skip_rows(&stream, fault);
    }
    stream_close(&stream);
    return valid && step == STREAM_END;
}

/* Pipes cannot be rewound, so the bytes are put back. */
static void peek(FILE *file, char *start, size_t size)
{
    for (size_t count = fread(start, 1, size, file); count--;)
        ungetc((unsigned char)start[count], file);
}

static bool read_file(struct import *import, FILE *file, struct fault *fault)
{
    char start[5] = "";
    peek(file, start, sizeof start - 1);
    size_t i = 0;
    while (i < LENGTH(image_formats) &&
           strncmp(start, image_formats[i].magic, strlen(image_formats[i].magic)) != 0)
        i++;
    const bool netpbm = start[0] == 'P' && start[1] >= '1' && start[1] <= '7';
    if (!netpbm && i == LENGTH(image_formats))
        return import_text(import, file, fault);

    bool valid = has_no_entries(import, fault);
    if (valid && netpbm) {
        if (!import_netpbm(import, file, fault))
            return false;
    } else {
        valid = valid && image_formats[i].read(import, file, fault);
        if (file != stdin)
            fclose(file);
    }
    if (valid && !import->found)
        valid = import_remark(import, fault);
    return valid || FAIL_WITHIN(fault, "%s", import->name);
}

bool import_file(struct import *import, FILE *file, const char *name, struct fault *fault)
{
    import->name = name;
    import->found = import->width = import->height = 0;
    const bool valid = read_file(import, file, fault);
    replace_text(&import->remark, NULL);
    return valid;
}
