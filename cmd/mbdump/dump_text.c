/* A line a sample. Two blank lines part frames, which is what gnuplot's index counts. */
#include "cmd/mbdump/dump.h"

#include <float.h>

void dump_text(struct dump *dump)
{
    const struct header *header = &dump->in.header;
    if (dump->in.frame > 1)
        output_format(dump->out, "\n\n");
    for (uint32_t row = 0; row < header->height; row++) {
        const double *values = dump_row(dump);
        for (uint32_t col = 0; col < header->width; col++) {
            output_format(dump->out, "%u %u", col, row);
            for (size_t i = 0; i < dump->chosen.count; i++) {
                const bool narrow = dump->chosen.channel[i].type == TYPE_F32;
                output_format(dump->out, " %.*g", narrow ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG,
                              values[i * header->width + col]);
            }
            output_write(dump->out, "\n", 1);
        }
    }
}
