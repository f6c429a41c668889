/* PFM: one channel or three as floats. Its rows go from the bottom up, so they are spooled. */
#include "cmd/mbdump/dump.h"
#include "common/system/spool.h"

void dump_pfm(struct dump *dump)
{
    const struct header *header = &dump->in.header;
    struct buffer bytes = {0};
    struct spool spool = {0};
    for (uint32_t row = 0; row < header->height; row++) {
        const double *values = dump_row(dump);
        bytes.length = 0;
        for (size_t col = 0; col < header->width; col++)
            for (size_t i = 0; i < dump->chosen.count; i++)
                add_binary(&bytes, values[i * header->width + col], TYPE_F32);
        spool_add(&spool, bytes.data, bytes.length);
    }

    /* A negative scale means little-endian. */
    output_format(dump->out, "%s\n%u %u\n-1.0\n", dump->chosen.count == 1 ? "Pf" : "PF",
                  header->width, header->height);
    for (uint64_t row = header->height; row--;) {
        spool_read(&spool, row * bytes.length, bytes.data, bytes.length);
        output_write(dump->out, bytes.data, bytes.length);
    }
    spool_free(&spool);
    buffer_free(&bytes);
}
