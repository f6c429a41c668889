/* A field's channels as the EXR files of Kalles Fraktaler and Fraktaler 3 have them. */
#pragma once

#include "cmd/mbdump/dump.h"

enum { ITERATIONS_BIAS = 1024 };

struct exr_sample;

struct exr_channel {
    const char *name;
    bool whole;                                       /* u32, and not f32 */
    double (*value)(const struct exr_sample *sample); /* or NULL, for a copy of `source` */
    size_t source;                                    /* among the chosen channels */
    struct buffer bytes;
};

struct exr_row {
    struct exr_channel channel[MAX_CHANNELS + 2]; /* mu alone becomes up to three */
    size_t count;
};

/* Sets the channels of a zeroed row. Ours keep their names where those programs have none. */
void exr_row_plan(struct exr_row *row, const struct layout *chosen, uint64_t limit);

/* A run that starts a row of the field starts this one afresh. */
void exr_row_add(struct exr_row *row, const struct dump *dump, const struct run *run);

const struct exr_channel *exr_row_find(const struct exr_row *row, const char *name);
void exr_row_free(struct exr_row *row);
