/* The import of one file: what is wanted of it, and where the views that are found go. */
#pragma once

#include "cmd/mbimport/location/location.h"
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

/* For the formats: each hands over a location, or the comments of a picture.
 * The name and the colours, either of which may be NULL, become the comment of the line. */
bool import_location(struct import *import, const struct location *location, const char *name,
                     const char *colors, struct fault *fault);
bool import_comments(struct import *import, const char *comments, struct fault *fault);
