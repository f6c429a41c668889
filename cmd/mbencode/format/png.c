#include "cmd/mbencode/format/encoder.h"
#include "cmd/mbencode/png/png_data.h"
#include "cmd/mbencode/png/png_file.h"

static void write_data(const void *data, size_t size)
{
    png_file_chunk("IDAT", data, size);
}

static void add_frame(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first)
{
    (void)first;
    png_file_begin(out, picture->width, picture->height, picture->form,
                   picture->stream.header.comments);
    png_data(picture, picture->form, settings->level, write_data);
}

static void finish(struct output *out)
{
    (void)out;
    png_file_end();
}

const struct encoder encoder_png = {.name = "png", .add_frame = add_frame, .finish = finish};
