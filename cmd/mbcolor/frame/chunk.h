/* Reading samples out of a field, whoever made it. */
#pragma once

#include "cmd/mbcolor/frame/frame.h"

/* Reads mu for `count` tuples. NaN is taken as the set, and absurd values are clamped. */
void read_mu(const struct frame *frame, const unsigned char *tuples, size_t count,
             double mu[restrict CHUNK]);
double read_one_mu(const struct frame *frame, const unsigned char *tuple);

/* Reads up to CHUNK tuples. */
void chunk_read(struct chunk *chunk, const struct frame *frame, const unsigned char *tuples,
                size_t count);

/* Reads the spooled samples from number *next on, and moves that on. False when none are left. */
bool chunk_next(struct chunk *chunk, const struct frame *frame, uint64_t *next);

/* The least and the largest mu outside the set, in a spooled frame; 0 if there is none. */
void frame_range(const struct frame *frame, double *least, double *most);
