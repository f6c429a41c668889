/* PPM, with frames one after another. It has no comments, as some readers trip over long ones. */
#include "cmd/mbencode/format/encoder.h"

enum { BAND_BYTES = 128 << 10 };

static void add_frame(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first)
{
    (void)settings, (void)first;
    const struct pixel_form form = {.color = true, .sixteen_bit = picture->form.sixteen_bit};
    output_format(out, "P6\n%u %u\n%u\n", picture->width, picture->height,
                  form.sixteen_bit ? UINT16_MAX : UINT8_MAX);

    const size_t row_bytes = picture->width * pixel_bytes(form);
    const uint32_t band_rows = (uint32_t)DIVIDE_UP(BAND_BYTES, row_bytes);
    struct buffer band = {0};
    for (uint32_t row = 0; row < picture->height; row += band_rows) {
        const uint32_t count = MIN(band_rows, picture->height - row);
        picture_rows(picture, form, buffer_reserve(&band, count * row_bytes), count);
        output_write(out, band.data, count * row_bytes);
    }
    buffer_free(&band);
    output_flush(out);
}

const struct encoder encoder_ppm = {.name = "ppm", .add_frame = add_frame, .finish = output_flush};
