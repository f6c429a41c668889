/* Bytes set aside to be read again: in memory while they are few, then in a temporary file. */
#pragma once

#include "common/base/buffer.h"

#include <stdint.h>
#include <stdio.h>

/* A zeroed spool is empty. */
struct spool {
    struct buffer memory;
    FILE *file;
    uint64_t size;
};

void spool_add(struct spool *spool, const void *data, size_t size);
void spool_read(struct spool *spool, uint64_t offset, void *data, size_t size);

/* Leaves the spool empty. The file has no name, so it also goes if the program is killed. */
void spool_free(struct spool *spool);
