#include "common/system/spool.h"

#include "common/system/temporary.h"

#include <string.h>
#include <unistd.h>

enum { MEMORY_BYTES = 16 << 20 };

static FILE *nameless_file(void)
{
    FILE *file = fdopen(temporary_require(), "w+");
    if (!file)
        temporary_failed();
    return file;
}

static void append(FILE *file, const void *data, size_t size)
{
    if (size && fwrite(data, size, 1, file) != 1)
        temporary_failed();
}

void spool_add(struct spool *spool, const void *data, size_t size)
{
    spool->size += size;
    if (!spool->file && spool->size > MEMORY_BYTES) {
        spool->file = nameless_file();
        append(spool->file, spool->memory.data, spool->memory.length);
        buffer_free(&spool->memory);
    }
    if (spool->file)
        append(spool->file, data, size);
    else
        buffer_add(&spool->memory, data, size);
}

void spool_read(struct spool *spool, uint64_t offset, void *data, size_t size)
{
    if (!spool->file) {
        memcpy(data, spool->memory.data + offset, size);
        return;
    }
    if (fflush(spool->file))
        temporary_failed();
    for (size_t done = 0; done < size;) {
        const ssize_t got =
            pread(fileno(spool->file), (char *)data + done, size - done, (off_t)(offset + done));
        if (got <= 0)
            temporary_failed();
        done += (size_t)got;
    }
}

void spool_free(struct spool *spool)
{
    if (spool->file)
        fclose(spool->file);
    buffer_free(&spool->memory);
    *spool = (struct spool){0};
}
