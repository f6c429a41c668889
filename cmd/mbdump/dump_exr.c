/* OpenEXR, with the channels of Kalles Fraktaler and Fraktaler 3. */
#include "cmd/mbdump/dump.h"

#ifdef HAVE_EXR

#include "cmd/mbdump/exr_channels.h"
#include "common/base/die.h"
#include "common/system/temporary.h"
#include "common/view/exchange.h"

#include <OpenEXR/openexr.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { PART = 0 };

static void fail(exr_const_context_t context, exr_result_t code, const char *message)
{
    (void)context, (void)code;
    die("cannot write EXR: %s", message);
}

static void check(exr_result_t result)
{
    if (result != EXR_ERR_SUCCESS)
        fail(NULL, result, exr_get_default_error_message(result));
}

static int64_t write_at(exr_const_context_t context, void *file, const void *data, uint64_t size,
                        uint64_t offset, exr_stream_error_func_ptr_t report)
{
    (void)context, (void)report;
    for (uint64_t done = 0; done < size;) {
        const ssize_t written =
            pwrite(*(int *)file, (const char *)data + done, size - done, (off_t)(offset + done));
        if (written < 0)
            temporary_failed();
        done += (uint64_t)written;
    }
    return (int64_t)size;
}

/* Those programs write a limit as text where it is too large for an int. */
static void set_limit(exr_context_t exr, uint64_t limit)
{
    char text[sizeof "18446744073709551615"];
    snprintf(text, sizeof text, "%" PRIu64, limit);
    check(limit <= INT32_MAX ? exr_attr_set_int(exr, PART, "Iterations", (int32_t)limit)
                             : exr_attr_set_string(exr, PART, "Iterations", text));
}

/* Each row is compressed by itself, so that only one is ever held. */
static void write_header(exr_context_t exr, const struct dump *dump, const struct exr_row *row)
{
    const struct header *header = &dump->in.header;
    check(exr_add_part(exr, NULL, EXR_STORAGE_SCANLINE, &(int){PART}));
    check(exr_initialize_required_attr_simple(exr, PART, (int32_t)header->width,
                                              (int32_t)header->height, EXR_COMPRESSION_ZIPS));
    for (const struct exr_channel *channel = row->channel; channel < row->channel + row->count;
         channel++)
        check(exr_add_channel(exr, PART, channel->name,
                              channel->whole ? EXR_PIXEL_UINT : EXR_PIXEL_FLOAT,
                              EXR_PERCEPTUALLY_LOGARITHMIC, 1, 1));
    if (dump->field.limit)
        set_limit(exr, dump->field.limit);
    check(exr_attr_set_int(exr, PART, "IterationsBias", ITERATIONS_BIAS));
    if (header->comments && *header->comments)
        check(exr_attr_set_string(exr, PART, EXPORT_KEY, header->comments));
    check(exr_write_header(exr));
}

static void write_row(exr_context_t exr, exr_encode_pipeline_t *encoder, const struct exr_row *row,
                      uint32_t number)
{
    exr_chunk_info_t chunk;
    check(exr_write_scanline_chunk_info(exr, PART, (int)number, &chunk));
    check(number ? exr_encoding_update(exr, PART, &chunk, encoder)
                 : exr_encoding_initialize(exr, PART, &chunk, encoder));
    for (int i = 0; i < encoder->channel_count; i++) {
        exr_coding_channel_info_t *place = &encoder->channels[i];
        const struct exr_channel *channel = exr_row_find(row, place->channel_name);
        place->encode_from_ptr = (const uint8_t *)channel->bytes.data;
        place->user_pixel_stride = sizeof(float);
        place->user_line_stride = (int32_t)channel->bytes.length;
    }
    if (!number)
        check(exr_encoding_choose_default_routines(exr, PART, encoder));
    check(exr_encoding_run(exr, PART, encoder));
}

/* The places of the rows come before them, so it goes through a file that can be rewound. */
void dump_exr(struct dump *dump)
{
    if (dump->in.frame > 1)
        die("%s has several frames, and EXR holds one", dump->in.name);
    static struct exr_row row;
    exr_row_plan(&row, &dump->chosen, dump->field.limit);

    int file = temporary_require();
    exr_context_t exr;
    exr_context_initializer_t setup = EXR_DEFAULT_CONTEXT_INITIALIZER;
    setup.error_handler_fn = fail;
    setup.write_fn = write_at;
    setup.user_data = &file;
    check(exr_start_write(&exr, "field", EXR_WRITE_FILE_DIRECTLY, &setup));
    write_header(exr, dump, &row);

    exr_encode_pipeline_t encoder = EXR_ENCODE_PIPELINE_INITIALIZER;
    for (struct run run = {0}; dump_next_run(dump, &run);) {
        exr_row_add(&row, dump, &run);
        if (run.column + run.count == dump->in.header.width)
            write_row(exr, &encoder, &row, run.row);
    }
    check(exr_encoding_destroy(exr, &encoder));
    check(exr_finish(&exr));
    output_copy(dump->out, file);
    close(file);
    exr_row_free(&row);
}

#endif
