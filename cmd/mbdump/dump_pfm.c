/* PFM: one channel or three as floats. Its rows go from the bottom up, so they are spooled. */
#include "cmd/mbdump/dump.h"
#include "common/system/spool.h"

enum { PIECE_BYTES = 64 << 10 };

void dump_pfm(struct dump *dump)
{
    const struct header *header = &dump->in.header;
    struct buffer bytes = {0};
    struct spool spool = {0};
    for (struct run run = {0}; dump_next_run(dump, &run);) {
        bytes.length = 0;
        for (size_t col = 0; col < run.count; col++)
            for (size_t i = 0; i < dump->chosen.count; i++)
                add_binary(&bytes, run.values[i * run.count + col], TYPE_F32);
        spool_add(&spool, bytes.data, bytes.length);
    }

    /* A negative scale means little-endian. */
    output_format(dump->out, "%s\n%u %u\n-1.0\n", dump->chosen.count == 1 ? "Pf" : "PF",
                  header->width, header->height);
    const uint64_t row_bytes = spool.size / header->height;
    for (uint64_t row = header->height; row--;)
        for (uint64_t done = 0; done < row_bytes; done += PIECE_BYTES) {
            const size_t size = MIN(row_bytes - done, PIECE_BYTES);
            spool_read(&spool, row * row_bytes + done, buffer_reserve(&bytes, size), size);
            output_write(dump->out, bytes.data, size);
        }
    spool_free(&spool);
    buffer_free(&bytes);
}
