/* Which part of which frame is where. What does not fit with the rest is refused as it comes. */
#pragma once

#include "common/stream/part.h"
#include "common/stream/stream.h"

#define HOW_TO_MAKE_PARTS "make each part with mbcompute --part K/N | mbcolor -o partK.pam"

struct piece {
    const char *name; /* of its file; NULL until it has come */
    uint32_t rows;
    bool spooled;
    uint64_t offset; /* of its rows in the spool, or else of its header in the file */
};

struct whole {
    struct header header;
    const char *first_name;
    struct piece *pieces;
    uint32_t count; /* that have come */
};

/* A zeroed catalog is empty. */
struct catalog {
    uint32_t parts;
    struct whole *frames;
    size_t frame_count;
    struct tally {
        size_t input, frames;
    } * seen; /* for each part: how often in the input that last held it */
};

/* Enters the stream's current frame. A part that comes again in one input is of the next frame. */
struct piece *catalog_add(struct catalog *catalog, const struct stream *in, size_t input);

/* Dies, naming what is missing, unless all of the frame of that number has come. */
void catalog_require(const struct catalog *catalog, size_t number);
