/* Animated PNG. Its header holds the number of frames, so their chunks wait in a spool. */
#include "cmd/mbencode/format/encoder.h"
#include "cmd/mbencode/png/png_data.h"
#include "cmd/mbencode/png/png_file.h"
#include "cmd/mbencode/png/utf8.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/spool.h"

#include <arpa/inet.h>
#include <math.h>
#include <string.h>

static struct animation {
    uint32_t width, height, frames, sequence;
    struct pixel_form form;
    char *comments;
    struct spool chunks;
} animation;

struct spooled {
    char type[4];
    uint32_t size;
};

/* The chunks of animation, whose names start with f, begin with a number in sequence. */
static void spool_chunk(const char *type, const void *data, size_t size)
{
    const size_t numbered = *type == 'f' ? sizeof(uint32_t) : 0;
    const uint32_t number = htonl(numbered ? animation.sequence++ : 0);
    struct spooled chunk = {.size = (uint32_t)(numbered + size)};
    memcpy(chunk.type, type, sizeof chunk.type);
    spool_add(&animation.chunks, &chunk, sizeof chunk);
    spool_add(&animation.chunks, &number, numbered);
    spool_add(&animation.chunks, data, size);
}

static void spool_data(const void *data, size_t size)
{
    spool_chunk(animation.frames ? "fdAT" : "IDAT", data, size);
}

static void spool_frame_control(double fps)
{
    const uint16_t ticks = fps <= 65 ? 1000 : 50;
    const struct __attribute__((packed)) {
        uint32_t width, height, left, top;
        uint16_t delay, delay_unit;
        uint8_t dispose, blend;
    } control = {htonl(animation.width), htonl(animation.height), .delay = htons(ticks),
                 .delay_unit = htons((uint16_t)lround(fps * ticks))};
    spool_chunk("fcTL", &control, sizeof control);
}

/* An uncompressed iTXt with no language, as libpng writes text only with the header. */
static void spool_comments(const char *comments)
{
    static const char start[] = "Comment\0\0\0\0";
    struct buffer text = {0};
    buffer_add(&text, start, sizeof start);
    char *valid = as_utf8(comments);
    buffer_add(&text, valid, strlen(valid) - 1);
    free(valid);
    spool_chunk("iTXt", text.data, text.length);
    buffer_free(&text);
}

static void add_frame(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first)
{
    (void)out;
    const struct pixel_form form = picture->form;
    if (first)
        animation = (struct animation){.width = picture->width,
                                       .height = picture->height,
                                       .form = form,
                                       .comments = xstrdup(picture->stream.header.comments)};
    picture_require_size(picture, animation.width, animation.height);
    if (form.color > animation.form.color || form.alpha > animation.form.alpha ||
        form.sixteen_bit > animation.form.sixteen_bit)
        die("frame %u has colour, alpha or depth that the first frame lacks", animation.frames + 1);

    if (!first && *picture->stream.header.comments)
        spool_comments(picture->stream.header.comments);
    spool_frame_control(settings->fps);
    png_data(picture, animation.form, settings->level, spool_data);
    animation.frames++;
}

static void finish(struct output *out)
{
    const uint32_t frames_and_plays[] = {htonl(animation.frames), 0};
    png_file_begin(out, animation.width, animation.height, animation.form, animation.comments);
    png_file_chunk("acTL", frames_and_plays, sizeof frames_and_plays);

    struct buffer data = {0};
    struct spooled chunk;
    for (uint64_t at = 0; at < animation.chunks.size; at += sizeof chunk + chunk.size) {
        spool_read(&animation.chunks, at, &chunk, sizeof chunk);
        spool_read(&animation.chunks, at + sizeof chunk, buffer_reserve(&data, chunk.size),
                   chunk.size);
        png_file_chunk(chunk.type, data.data, chunk.size);
    }
    png_file_end();
    buffer_free(&data);
    spool_free(&animation.chunks);
    free(animation.comments);
}

const struct encoder encoder_apng = {.name = "apng", .add_frame = add_frame, .finish = finish};
