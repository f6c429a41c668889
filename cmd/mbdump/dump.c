#include "cmd/mbdump/dump.h"

#include "common/cli/progress.h"

enum { RUN_SAMPLES = 4096 };

bool dump_next_run(struct dump *dump, struct run *run)
{
    const struct header *header = &dump->in.header;
    unsigned char *tuples = buffer_reserve(&dump->tuples, header_row_bytes(header));
    run->column += run->count;
    if (run->column % header->width == 0) {
        if (dump->in.rows_read == header->height)
            return false;
        run->row = dump->in.rows_read;
        run->column = 0;
        stream_rows(&dump->in, tuples, 1);
        progress_report("rows", dump->in.frame, dump->in.rows_read, header->height);
    }

    run->count = MIN(header->width - run->column, RUN_SAMPLES);
    double *values =
        buffer_reserve(&dump->values, sizeof *values * dump->chosen.count * run->count);
    for (size_t i = 0; i < dump->chosen.count; i++)
        channel_read(layout_find(&dump->field.layout, dump->chosen.channel[i].name),
                     tuples + (size_t)run->column * header->depth, header->depth, run->count,
                     values + i * run->count);
    run->values = values;
    return true;
}

void add_binary(struct buffer *bytes, double value, enum channel_type type)
{
    if (type == TYPE_F64)
        buffer_add(bytes, &value, sizeof value);
    else if (type == TYPE_F32)
        buffer_add(bytes, &(float){(float)value}, sizeof(float));
    else
        buffer_add(bytes, &(uint32_t){(uint32_t)value}, sizeof(uint32_t));
}
