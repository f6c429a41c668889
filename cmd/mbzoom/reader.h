/* Reading the strips of one film, in order. Anything else ends the program, and is named. */
#pragma once

#include "cmd/mbzoom/mipmap.h"
#include "common/view/strips.h"

struct reader {
    struct stream in;
    char *const *paths; /* of the files after this one */
    struct film film;
    struct strips strips;
    uint32_t count; /* of the strips read */
    bool unread;    /* the stream is at a frame that has not been taken */

    /* What the first strip was like, as all must be. */
    struct header first;
    struct view first_view; /* zeroed if it has no comments */
    struct pixel_format *format;
    /* 1 if strips come with their mipmaps, else 0. Those begin with one more level of full size. */
    uint32_t supplied;
};

/* Reads the first header. The reader takes `film` over; if that is NULL, the strips name it. */
void reader_open(struct reader *reader, char *const *paths, const struct film *film);

/* Reads the next strip, and makes the levels that do not come with it. */
void reader_next(struct reader *reader, struct mipmap *mipmap);

/* Checks that nothing follows the last strip. */
void reader_close(struct reader *reader);
