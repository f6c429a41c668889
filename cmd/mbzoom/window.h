/* The part of the strips that one frame can see, held in memory as texels. */
#pragma once

#include "cmd/mbzoom/reader.h"
#include "common/system/pool.h"

enum { HELD_STRIPS = 32 }; /* more than the octaves from a corner of any frame to its target */

/* Rows are numbered inwards through all the strips, so that their edges are nothing special. */
struct level {
    uint32_t width, height; /* of one strip */
    int64_t top;            /* the rows that are held */
    uint32_t rows;

    /* A ring: row r is at r modulo the capacity. Its first texel is repeated at its end. */
    void *texels;    /* packed, if the format is the usual one */
    int64_t *loaded; /* the row that is in each place */
    uint32_t capacity;
};

struct window {
    struct reader *reader;
    struct level level[MAX_LEVELS];
    uint32_t levels;
    /* At a radius of one pixel: the level, and the octaves from the outer edge of the strips. */
    double level_at_one, depth;

    struct mipmap strip[HELD_STRIPS]; /* by octave, modulo their number */
    uint32_t dropped, arrived;        /* how many strips; those between are held */
    struct pool *fetcher;             /* reads one strip ahead, so that mbcompute need not wait */
};

void window_open(struct window *window, struct reader *reader);

/* Moves on to a frame so many octaves from the wide end. `arrived` is called for each strip. */
void window_move(struct window *window, double octaves, struct pool *pool, void (*arrived)(void));

/* Reads the strips that no frame needed. */
void window_close(struct window *window);
