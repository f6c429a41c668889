#include "cmd/mbencode/format/encoder.h"

#ifdef HAVE_JPEG

#include "common/base/die.h"

#include <jpeglib.h>
#include <string.h>

enum { LONGEST_COMMENT = 65533, FULL_COLOR_QUALITY = 90 };

static struct jpeg_compress_struct jpeg;
static JOCTET pending[64 << 10];

static _Noreturn void on_error(j_common_ptr common)
{
    char message[JMSG_LENGTH_MAX];
    common->err->format_message(common, message);
    die("libjpeg: %s", message);
}

static void start_pending(j_compress_ptr compressor)
{
    compressor->dest->next_output_byte = pending;
    compressor->dest->free_in_buffer = sizeof pending;
}

static boolean write_full(j_compress_ptr compressor)
{
    output_write(compressor->client_data, pending, sizeof pending);
    start_pending(compressor);
    return TRUE;
}

static void write_rest(j_compress_ptr compressor)
{
    output_write(compressor->client_data, pending,
                 sizeof pending - compressor->dest->free_in_buffer);
}

static void begin(const struct picture *picture, struct output *out, uint32_t quality)
{
    static struct jpeg_error_mgr errors;
    static struct jpeg_destination_mgr destination = {.init_destination = start_pending,
                                                      .empty_output_buffer = write_full,
                                                      .term_destination = write_rest};
    jpeg.err = jpeg_std_error(&errors);
    errors.error_exit = on_error;
    jpeg_create_compress(&jpeg);
    jpeg.client_data = out;
    jpeg.dest = &destination;
    jpeg.image_width = picture->width;
    jpeg.image_height = picture->height;
    jpeg.input_components = picture->form.color ? 3 : 1;
    jpeg.in_color_space = picture->form.color ? JCS_RGB : JCS_GRAYSCALE;
    jpeg_set_defaults(&jpeg);
    jpeg_set_quality(&jpeg, (int)quality, TRUE);
    /* Colour at half the resolution smears filaments. */
    if (quality >= FULL_COLOR_QUALITY)
        jpeg.comp_info[0].h_samp_factor = jpeg.comp_info[0].v_samp_factor = 1;
    jpeg_start_compress(&jpeg, TRUE);

    for (const char *comments = picture->stream.header.comments; *comments;) {
        const size_t length = strnlen(comments, LONGEST_COMMENT);
        jpeg_write_marker(&jpeg, JPEG_COM, (const JOCTET *)comments, (unsigned)length);
        comments += length;
    }
}

static void add_frame(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first)
{
    (void)first;
    begin(picture, out, settings->quality);
    const struct pixel_form form = {.color = picture->form.color};
    struct buffer memory = {0};
    JSAMPROW row = buffer_reserve(&memory, picture->width * pixel_bytes(form));
    for (uint32_t i = 0; i < picture->height; i++) {
        picture_rows(picture, form, row, 1);
        jpeg_write_scanlines(&jpeg, &row, 1);
    }
    buffer_free(&memory);
}

static void finish(struct output *out)
{
    (void)out;
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
}

const struct encoder encoder_jpeg = {.name = "jpeg", .add_frame = add_frame, .finish = finish};

#endif
