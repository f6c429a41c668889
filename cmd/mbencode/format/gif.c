/* GIF, looping for ever, with a colour table for each frame. */
#include "cmd/mbencode/format/encoder.h"

#ifdef HAVE_GIF

#include "cmd/mbencode/format/quantize.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/stream/comments.h"
#include "common/stream/image_types.h"
#include "common/system/spool.h"

#include <gif_lib.h>
#include <math.h>
#include <string.h>

enum { HALF_OPAQUE = 128, CLEAR = MOST_COLORS - 1 };

static GifFileType *gif;
static uint64_t frames;

static void check(int status)
{
    if (status == GIF_ERROR)
        die("giflib: %s", gif ? GifErrorString(gif->Error) : "out of memory");
}

static int on_write(GifFileType *file, const GifByteType *data, int size)
{
    output_write(file->UserData, data, (size_t)size);
    return size;
}

static void begin(const struct picture *picture, struct output *out)
{
    static const unsigned char loop_for_ever[] = {1, 0, 0};
    int unused;
    gif = EGifOpen(out, on_write, &unused);
    frames = 0;
    check(gif ? GIF_OK : GIF_ERROR);
    EGifSetGifVersion(gif, true);
    check(EGifPutScreenDesc(gif, (int)picture->width, (int)picture->height, 8, 0, NULL));
    check(EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE));
    check(EGifPutExtensionBlock(gif, sizeof "NETSCAPE2.0" - 1, "NETSCAPE2.0"));
    check(EGifPutExtensionBlock(gif, sizeof loop_for_ever, loop_for_ever));
    check(EGifPutExtensionTrailer(gif));
}

/* The colours of a palette file can outweigh a frame, so only the first frame holds those. */
static void put_comments(const char *comments)
{
    enum { LONG_COLORS = 1000 };
    char *colors = comments_find(comments, "color");
    const bool leave_out = frames && colors && strlen(colors) > LONG_COLORS;
    char *kept = leave_out ? comments_without(comments, "color") : xstrdup(comments);
    if (*kept)
        check(EGifPutComment(gif, kept));
    free(kept);
    free(colors);
}

/* Delays are whole hundredths of a second, so they vary to keep the pace on average. */
static void begin_frame(const struct picture *picture, unsigned char colors[][3], double fps)
{
    put_comments(picture->stream.header.comments);
    const double hundredths = 100 / MIN(fps, MOST_GIF_FPS), start = (double)frames++ * hundredths;
    const GraphicsControlBlock control = {
        .DisposalMode = DISPOSE_BACKGROUND,
        .DelayTime = (int)(round(start + hundredths) - round(start)),
        .TransparentColor = picture->form.alpha ? CLEAR : NO_TRANSPARENT_COLOR};
    GifByteType block[4];
    const int size = (int)EGifGCBToExtension(&control, block);
    check(EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, size, block));

    const ColorMapObject map = {.ColorCount = MOST_COLORS,
                                .BitsPerPixel = 8,
                                .SortFlag = false,
                                .Colors = (GifColorType *)colors};
    check(EGifPutImageDesc(gif, 0, 0, gif->SWidth, gif->SHeight, false, &map));
}

static void add_frame(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first)
{
    if (first)
        begin(picture, out);
    picture_require_size(picture, (uint32_t)gif->SWidth, (uint32_t)gif->SHeight);

    const struct pixel_form form = {.color = true, .alpha = picture->form.alpha};
    const size_t step = pixel_bytes(form), row_bytes = picture->width * step;
    struct buffer memory = {0};
    struct spool spool = {0};
    unsigned char *row = buffer_reserve(&memory, row_bytes);
    struct quantizer *quantizer = quantizer_new();
    for (uint32_t y = 0; y < picture->height; y++) {
        picture_rows(picture, form, row, 1);
        spool_add(&spool, row, row_bytes);
        for (const unsigned char *pixel = row; pixel < row + row_bytes; pixel += step)
            if (!form.alpha || pixel[3] >= HALF_OPAQUE)
                quantizer_count(quantizer, pixel);
    }

    unsigned char colors[MOST_COLORS][3] = {0};
    quantizer_choose(quantizer, MOST_COLORS - (size_t)form.alpha, colors);
    begin_frame(picture, colors, settings->fps);
    for (uint32_t y = 0; y < picture->height; y++) {
        spool_read(&spool, y * row_bytes, row, row_bytes);
        const unsigned char *pixel = row;
        for (uint32_t x = 0; x < picture->width; x++, pixel += step)
            row[x] = form.alpha && pixel[3] < HALF_OPAQUE ? CLEAR
                                                          : quantizer_pick(quantizer, pixel, x, y);
        check(EGifPutLine(gif, row, (int)picture->width));
    }
    quantizer_free(quantizer);
    spool_free(&spool);
    buffer_free(&memory);
}

static void finish(struct output *out)
{
    (void)out;
    int error;
    if (EGifCloseFile(gif, &error) == GIF_ERROR)
        die("giflib: %s", GifErrorString(error));
}

const struct encoder encoder_gif = {.name = "gif", .add_frame = add_frame, .finish = finish};

#endif
