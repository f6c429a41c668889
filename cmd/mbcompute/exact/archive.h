/* A file that the state of an orbit is written to or read from. One function serves for both ways,
 * so that they cannot disagree. */
#pragma once

#include "common/math/precise.h"

#include <stdbool.h>

struct archive {
    FILE *file;
    bool writing, failed;
};

static inline void archive_bytes(struct archive *archive, void *bytes, size_t size)
{
    archive->failed |= size != (archive->writing ? fwrite(bytes, 1, size, archive->file)
                                                 : fread(bytes, 1, size, archive->file));
}

/* The number's precision goes with it. */
static inline void archive_number(struct archive *archive, mpfr_t number)
{
    archive->failed |= 0 != (archive->writing ? mpfr_fpif_export(archive->file, number)
                                              : mpfr_fpif_import(number, archive->file));
}
