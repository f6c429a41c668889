#include "cmd/mbencode/png/png_file.h"

#include "cmd/mbencode/png/utf8.h"
#include "common/base/alloc.h"
#include "common/base/die.h"

#include <png.h>
#include <string.h>

static png_structp png;

static _Noreturn void on_error(png_structp unused, png_const_charp message)
{
    (void)unused;
    die("libpng: %s", message);
}

static void on_write(png_structp writer, png_bytep data, size_t size)
{
    output_write(png_get_io_ptr(writer), data, size);
}

static void on_flush(png_structp writer)
{
    output_flush(png_get_io_ptr(writer));
}

/* tEXt is Latin-1, so anything beyond ASCII, such as a palette's file name, needs iTXt. */
static void set_comment(png_infop info, const char *comments)
{
    char key[] = "Comment";
    png_text text = {
        .compression = PNG_TEXT_COMPRESSION_NONE, .key = key, .text = as_utf8(comments)};
    text.text[strlen(text.text) - 1] = '\0';
    for (const char *at = comments; *at; at++)
        if ((unsigned char)*at > 0x7e)
            text.compression = PNG_ITXT_COMPRESSION_NONE;
    png_set_text(png, info, &text, 1);
    free(text.text);
}

void png_file_begin(struct output *out, uint32_t width, uint32_t height, struct pixel_form form,
                    char *comments)
{
    png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, on_error, NULL);
    png_infop info = png_create_info_struct(png);
    if (!info)
        die("out of memory");
    png_set_write_fn(png, out, on_write, on_flush);
    png_set_IHDR(png, info, width, height, form.sixteen_bit ? 16 : 8,
                 (form.color ? PNG_COLOR_MASK_COLOR : 0) | (form.alpha ? PNG_COLOR_MASK_ALPHA : 0),
                 PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    png_set_sRGB(png, info, PNG_sRGB_INTENT_PERCEPTUAL);
    if (*comments)
        set_comment(info, comments);
    png_write_info(png, info);
    png_destroy_info_struct(png, &info);
}

void png_file_chunk(const char *type, const void *data, size_t size)
{
    png_write_chunk(png, (png_const_bytep)type, data, size);
}

/* png_write_end() refuses a file whose pixels libpng did not compress itself. */
void png_file_end(void)
{
    png_file_chunk("IEND", NULL, 0);
    png_destroy_write_struct(&png, NULL);
}
