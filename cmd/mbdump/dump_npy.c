/* NumPy's .npy, version 1.0: a record array of rows by columns. */
#include "cmd/mbdump/dump.h"

enum { ALIGNMENT = 64 };

static void write_header(const struct dump *dump)
{
    static const char magic[8] = "\x93NUMPY\x01";
    static const char *const codes[] = {[TYPE_F32] = "<f4", [TYPE_F64] = "<f8", [TYPE_U32] = "<u4"};
    struct buffer text = {0};
    buffer_add_text(&text, "{'descr': [");
    for (uint32_t i = 0; i < dump->chosen.count; i++)
        buffer_format(&text, "('%s', '%s'), ", dump->chosen.channel[i].name,
                      codes[dump->chosen.channel[i].type]);
    buffer_format(&text, "], 'fortran_order': False, 'shape': (%u, %u)}", dump->in.header.height,
                  dump->in.header.width);
    while ((sizeof magic + sizeof(uint16_t) + text.length + 1) % ALIGNMENT)
        buffer_add_byte(&text, ' ');
    buffer_add_byte(&text, '\n');

    output_write(dump->out, magic, sizeof magic);
    output_write(dump->out, &(uint16_t){(uint16_t)text.length}, sizeof(uint16_t));
    output_write(dump->out, text.data, text.length);
    buffer_free(&text);
}

void dump_npy(struct dump *dump)
{
    struct buffer bytes = {0};
    write_header(dump);
    for (struct run run = {0}; dump_next_run(dump, &run);) {
        bytes.length = 0;
        for (size_t col = 0; col < run.count; col++)
            for (size_t i = 0; i < dump->chosen.count; i++)
                add_binary(&bytes, run.values[i * run.count + col], dump->chosen.channel[i].type);
        output_write(dump->out, bytes.data, bytes.length);
    }
    buffer_free(&bytes);
}
