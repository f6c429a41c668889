/* Headers, their comments, and the tuple types of fields. */
#include "common/stream/field.h"
#include "common/stream/stream.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct stream stream;
    struct fault fault;
    stream_attach(&stream, open_bytes(data, size), "input", "field");
    while (stream_step(&stream, &fault) == STREAM_FRAME) {
        struct field field;
        struct buffer text = {0};
        if (field_parse(&field, &stream.header, &fault))
            field_describe(&field, &stream.header);
        header_format(&text, &stream.header);
        buffer_free(&text);
        if (header_row_bytes(&stream.header) > 1 << 16 || !stream_skip_rows(&stream, &fault))
            break;
    }
    stream_close(&stream);
    return 0;
}
