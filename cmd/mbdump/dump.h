/* The forms that a field can be written in. */
#pragma once

#include "common/stream/field.h"
#include "common/stream/stream.h"

struct dump {
    struct stream in;
    struct output *out;
    struct field field;
    struct layout chosen; /* the channels to write, with the types to write them in */
    struct buffer tuples, values;
};

/* Samples that follow one another in a row. A whole row as doubles could take gigabytes. */
struct run {
    uint32_t row, column, count;
    const double *values; /* the chosen channels one after another, each `count` long */
};

/* Moves a run, which starts zeroed, on through the frame; false at its end. */
bool dump_next_run(struct dump *dump, struct run *run);

/* Adds a value as its little-endian bytes. */
void add_binary(struct buffer *bytes, double value, enum channel_type type);

/* Each writes the current frame. */
void dump_text(struct dump *dump);
void dump_npy(struct dump *dump);
void dump_pfm(struct dump *dump);
void dump_exr(struct dump *dump);
void dump_info(struct dump *dump);
