/* Finding the views in a file, whose format is recognised by its content. */
#pragma once

#include "cmd/mbimport/location.h"
#include "common/palette/file.h"

struct import {
    const char *entry; /* the one to take from a file of many, or NULL for all */
    struct wishes wishes;
    bool colors; /* whether palettes are wanted too */
    void (*take)(const struct view *view, const char *comment);
    void (*refuse)(const struct fault *fault); /* an entry, after which the file goes on */
    void (*warn)(const char *text);

    const char *name;       /* of the file being read */
    size_t found;           /* entries in it, refused ones too */
    char *remark;           /* the longest comment of a picture that holds no view of ours */
    uint32_t width, height; /* of that picture, or 0 */
};

/* Reads the file and closes it. A fault is of the file as a whole. */
bool import_file(struct import *import, FILE *file, const char *name, struct fault *fault);

/* For the formats: each hands over a location, or the comments of a picture.
 * The name and the colours, either of which may be NULL, become the comment of the line. */
bool import_location(struct import *import, const struct location *location, const char *name,
                     const char *colors, struct fault *fault);
bool import_comments(struct import *import, const char *comments, struct fault *fault);

struct text_format {
    /* Both start at the first line. */
    bool (*recognizes)(struct source *source);
    /* A format has one of these: for a file of one location, or of many entries. */
    bool (*read_one)(struct source *source, struct location *location, struct fault *fault);
    bool (*read_many)(struct source *source, struct import *import, struct fault *fault);
    const struct palette_format *palette; /* of a file of one location, or NULL */
};

extern const struct text_format format_deepdrill, format_f3, format_fct, format_fdn, format_kfr,
    format_par, format_rust_fractal, format_xpf;

/* Image files, from their first byte on. */
bool import_png(struct import *import, FILE *file, struct fault *fault);
bool import_jpeg(struct import *import, FILE *file, struct fault *fault);
bool import_gif(struct import *import, FILE *file, struct fault *fault);
bool import_exr(struct import *import, FILE *file, struct fault *fault);
