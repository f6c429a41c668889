/* A line a sample. Two blank lines part frames, which is what gnuplot's index counts. */
#include "cmd/mbdump/dump.h"

#include <float.h>

void dump_text(struct dump *dump)
{
    if (dump->in.frame > 1)
        output_format(dump->out, "\n\n");
    for (struct run run = {0}; dump_next_run(dump, &run);) {
        for (uint32_t col = 0; col < run.count; col++) {
            output_format(dump->out, "%u %u", run.column + col, run.row);
            for (size_t i = 0; i < dump->chosen.count; i++) {
                const bool narrow = dump->chosen.channel[i].type == TYPE_F32;
                output_format(dump->out, " %.*g", narrow ? FLT_DECIMAL_DIG : DBL_DECIMAL_DIG,
                              run.values[i * run.count + col]);
            }
            output_write(dump->out, "\n", 1);
        }
    }
}
