#include "cmd/mbdump/dump.h"

#include "common/cli/progress.h"

const double *dump_row(struct dump *dump)
{
    const struct header *header = &dump->in.header;
    unsigned char *tuples = buffer_reserve(&dump->tuples, header_row_bytes(header));
    stream_rows(&dump->in, tuples, 1);
    progress_report("rows", dump->in.frame, dump->in.rows_read, header->height);

    const size_t width = header->width;
    double *values = buffer_reserve(&dump->values, dump->chosen.count * width * sizeof *values);
    for (size_t i = 0; i < dump->chosen.count; i++)
        channel_read(layout_find(&dump->field.layout, dump->chosen.channel[i].name), tuples,
                     header->depth, width, values + i * width);
    return values;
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
