/* The one reader of text files. It gives UTF-8 lines, whatever way the file was saved:
 * with a byte-order mark or in UTF-16, with CRLF or CR, with a final Ctrl-Z or no last newline.
 * A no-break space becomes a space. Bytes of legacy code pages pass through unchanged. */
#pragma once

#include "common/base/buffer.h"
#include "common/base/fault.h"

#include <stdio.h>

struct text {
    FILE *file;
    const char *name;
    unsigned long line_number; /* of the line last returned */
    bool failed;               /* tells a fault from the end, after a NULL line */

    enum { TEXT_BYTES, TEXT_UTF16_LITTLE, TEXT_UTF16_BIG } encoding;
    bool started, ended, after_return;
    size_t bytes_read;
    struct buffer line;
};

/* Opens `path`, or standard input for "-". A file past the size limit is refused at once. */
bool text_open(struct text *text, const char *path, struct fault *fault);

/* Reads a file that is open already, from where it stands. The descriptor stays open. */
bool text_open_descriptor(struct text *text, int descriptor, const char *name, struct fault *fault);

/* Reads from a stream that is open already; text_close() closes it. */
void text_attach(struct text *text, FILE *file, const char *name);

/* Returns the next line, valid until the next call. A pipe may hold any number of lines. */
char *text_line(struct text *text, struct fault *fault);

/* Returns all the lines, each ending in a newline, to free; NULL on a fault. */
char *text_whole(struct text *text, struct fault *fault);

/* Puts the file's name and the current line's number before the cause. */
void text_locate(const struct text *text, struct fault *fault);

void text_close(struct text *text);
