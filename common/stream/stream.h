/* Reading a stream of PBM, PGM, PPM or PAM frames, through libnetpbm. One thread at a time. */
#pragma once

#include "common/base/fault.h"
#include "common/stream/header.h"

#include <stdio.h>

struct stream {
    FILE *file;
    const char *name;
    const char *expected; /* "field" or "picture", for messages */
    uint64_t frame;       /* the number of the current one, from 1 */
    struct header header; /* its header */
    uint32_t rows_read;
    size_t bytes_read; /* of the row after those, by stream_bytes() */
    int format;        /* libnetpbm's code */
};

enum stream_step { STREAM_FRAME, STREAM_END, STREAM_FAULT };

/* Opens `path`, or standard input for "-"; dies if that fails or is a terminal.
 * Progress is left to the stage before us if we read from a pipe. */
void stream_open(struct stream *stream, const char *path, const char *expected);

/* Reads from a file that is open already; stream_close() closes it. */
void stream_attach(struct stream *stream, FILE *file, const char *name, const char *expected);

/* Reads the next header. A stream with no frame at all is a fault. */
enum stream_step stream_step(struct stream *stream, struct fault *fault);

/* Reads rows as PAM has them, whatever the format: a byte a sample, or two, the high one first. */
bool stream_try_rows(struct stream *stream, void *rows, uint32_t count, struct fault *fault);

/* Passes over the rest of the frame. */
bool stream_skip_rows(struct stream *stream, struct fault *fault);

/* stream_step() and stream_try_rows() for filters, which die on a fault. stream_next() is false at
 * the end. */
bool stream_next(struct stream *stream);
void stream_rows(struct stream *stream, void *rows, uint32_t count);

/* Reads the raster of a PAM frame in pieces of any size, for rows too long to hold; or dies. */
void stream_bytes(struct stream *stream, void *bytes, size_t size);

void stream_close(struct stream *stream);
