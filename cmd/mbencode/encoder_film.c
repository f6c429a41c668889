/* MP4 and WebM, by piping raw frames to ffmpeg. It is given descriptors, and never a user's name
 * for a file. Both formats go back to write their index, so a pipe gets the film when it is whole.
 */
#include "cmd/mbencode/encoder.h"
#include "cmd/mbencode/tool.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/temporary.h"
#include "common/text/number.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { BAND_BYTES = 256 << 10, PIPE_BYTES = 1 << 20, USUAL_QUALITY = 90, LARGE_PIXELS = 3000000 };

struct codec {
    const char *options;
    double usual_crf, worst_crf; /* the constant rate factors for -q 90 and -q 1 */
    const char *frugal_options;  /* to hold fewer frames; else 4K takes over 1.5 GB */
};

static const struct codec h264 = {.options = "-c:v libx264 -movflags +faststart -f mp4",
                                  .usual_crf = 18,
                                  .worst_crf = 51,
                                  .frugal_options =
                                      "-rc-lookahead 5 -refs 2 -b-pyramid none -thread_type slice"};
static const struct codec vp9 = {.options = "-c:v libvpx-vp9 -b:v 0 -cpu-used 4 -row-mt 1 -f webm",
                                 .usual_crf = 24,
                                 .worst_crf = 63,
                                 .frugal_options = "-lag-in-frames 0"};

/* Without -xerror, a failure to write the index leaves the status at 0. */
static const char reading[] = "ffmpeg -nostdin -y -xerror -v error -f rawvideo -pix_fmt rgb24";
static const char converting[] =
    "-i pipe:0 -vf scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd "
    "-pix_fmt yuv420p -colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv "
    "-chroma_sample_location center -fflags +bitexact";

static struct film {
    uint32_t width, height;
    struct tool ffmpeg;
    int frames; /* the pipe to it */
    int spool;  /* where it writes if the output is no file of ours, or -1 */
    struct buffer band;
} film;

/* Chroma comes in blocks of 2 x 2 pixels, so an odd side gets its last column or row twice. */
static uint32_t even(uint32_t side)
{
    return side + side % 2;
}

static struct words arguments_for(const struct codec *codec, const struct encode_settings *settings)
{
    const double crf = codec->usual_crf + (codec->worst_crf - codec->usual_crf) *
                                              (USUAL_QUALITY - (double)settings->quality) /
                                              (USUAL_QUALITY - 1);
    const bool large = film.width * film.height > LARGE_PIXELS;
    char *line =
        xformat("%s -s %ux%u -framerate %s %s %s -crf %ld %s file:%s", reading, even(film.width),
                even(film.height), number_shortest(settings->fps).text, converting, codec->options,
                lround(crf), large ? codec->frugal_options : "", descriptor_path(TOOL_FILE).text);
    struct words arguments = {0};
    struct fault unused;
    words_split(&arguments, line, &unused);
    free(line);
    return arguments;
}

static void begin(const struct codec *codec, const struct picture *picture, struct output *out,
                  const struct encode_settings *settings)
{
    const int staged = output_staged_file(out);
    film = (struct film){.width = picture->width,
                         .height = picture->height,
                         .spool = staged < 0 ? temporary_require() : -1};
    int link[2];
    if (pipe2(link, O_CLOEXEC))
        die("cannot run ffmpeg: %s", strerror(errno));
    fcntl(link[1], F_SETPIPE_SZ, PIPE_BYTES);
    signal(SIGPIPE, SIG_IGN);

    struct words arguments = arguments_for(codec, settings);
    film.ffmpeg = tool_start(&arguments, (struct tool_ends){.input = link[0],
                                                            .output = STDERR_FILENO,
                                                            .file = MAX(staged, film.spool)});
    words_free(&arguments);
    close(link[0]);
    film.frames = link[1];
}

static void send(const unsigned char *bytes, size_t size)
{
    while (size) {
        const ssize_t written = TEMP_FAILURE_RETRY(write(film.frames, bytes, size));
        if (written < 0) {
            close(film.frames);
            tool_wait(&film.ffmpeg);
            die("ffmpeg stopped reading before the end of the film");
        }
        bytes += written;
        size -= (size_t)written;
    }
}

static void send_frame(struct picture *picture)
{
    picture_require_size(picture, film.width, film.height);
    const struct pixel_form form = {.color = true};
    const size_t pixel = pixel_bytes(form), row_bytes = even(film.width) * pixel;
    const uint32_t band_rows = (uint32_t)DIVIDE_UP(BAND_BYTES, row_bytes);
    unsigned char *band = buffer_reserve(&film.band, band_rows * row_bytes), *row = band;
    for (uint32_t top = 0; top < film.height; top += band_rows) {
        const uint32_t count = MIN(band_rows, film.height - top);
        for (uint32_t i = 0; i < count; i++) {
            row = band + i * row_bytes;
            picture_rows(picture, form, row, 1);
            if (film.width % 2)
                memcpy(row + row_bytes - pixel, row + row_bytes - 2 * pixel, pixel);
        }
        send(band, count * row_bytes);
    }
    if (film.height % 2)
        send(row, row_bytes);
}

static void add_to_mp4(struct picture *picture, struct output *out,
                       const struct encode_settings *settings, bool first)
{
    if (first)
        begin(&h264, picture, out, settings);
    send_frame(picture);
}

static void add_to_webm(struct picture *picture, struct output *out,
                        const struct encode_settings *settings, bool first)
{
    if (first)
        begin(&vp9, picture, out, settings);
    send_frame(picture);
}

static void finish(struct output *out)
{
    close(film.frames);
    tool_wait(&film.ffmpeg);
    buffer_free(&film.band);
    if (film.spool >= 0) {
        output_copy(out, film.spool);
        close(film.spool);
    }
}

const struct encoder encoder_mp4 = {.name = "mp4", .add_frame = add_to_mp4, .finish = finish};
const struct encoder encoder_webm = {.name = "webm", .add_frame = add_to_webm, .finish = finish};
