/* MP4 and WebM, by piping raw frames to ffmpeg, which writes to a draft of ours.
 * Both formats go back to write their index, so a pipe gets the film only when it is whole. */
#include "cmd/mbencode/format/encoder.h"
#include "cmd/mbencode/format/interrupt.h"
#include "cmd/mbencode/tool.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/system/draft.h"
#include "common/system/host.h"
#include "common/system/signals.h"
#include "common/text/number.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

enum { BAND_BYTES = 256 << 10, USUAL_QUALITY = 90, LARGE_PIXELS = 3000000 };

struct codec {
    const char *format, *library, *other_format;
    const char *options;
    double usual_crf, worst_crf; /* the constant rate factors for -q 90 and -q 1 */
    const char *frugal_options;  /* to hold fewer frames; else 4K takes over 1.5 GB */
};

static const struct codec h264 = {.format = "mp4",
                                  .library = "libx264",
                                  .other_format = "webm",
                                  .options = "-movflags +faststart",
                                  .usual_crf = 18,
                                  .worst_crf = 51,
                                  .frugal_options =
                                      "-rc-lookahead 5 -refs 2 -b-pyramid none -thread_type slice"};
static const struct codec vp9 = {.format = "webm",
                                 .library = "libvpx-vp9",
                                 .other_format = "mp4",
                                 .options = "-b:v 0 -cpu-used 4 -row-mt 1",
                                 .usual_crf = 24,
                                 .worst_crf = 63,
                                 .frugal_options = "-lag-in-frames 0"};

/* Without -xerror, a failure to write the index leaves the status at 0. */
static const char reading[] = "ffmpeg -nostdin -y -xerror -v error -f rawvideo -pix_fmt rgb24";

/* Up to 7.0 ffmpeg takes the colour tags from its options, and from 7.1 on from the filter
 * setparams. Only then does that filter know the place of the chroma samples. */
static const char filtering[] =
    "-vf scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd,format=yuv420p,"
    "setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=bt709";
static const char tagging[] = "-colorspace bt709 -color_primaries bt709 -color_trc bt709 "
                              "-color_range tv -chroma_sample_location center -fflags +bitexact";

static const struct codec *codec;
static bool filter_places_chroma;

static struct film {
    uint32_t width, height;
    struct tool ffmpeg;
    int frames;          /* the pipe to it */
    struct draft *spool; /* where it writes if the output is no file of ours, or NULL */
    struct buffer band;
} film;

static void prepare(const struct codec *chosen)
{
    codec = chosen;
    if (!tool_is_installed("ffmpeg"))
        die("%s is written by ffmpeg, which is not on PATH; install the package ffmpeg",
            codec->format);
    tell_of_interruption();
    char *listed = xformat(" %s ", codec->library);
    if (!tool_prints("ffmpeg -v error -encoders", listed))
        die("this ffmpeg lacks %s, which %s needs; write %s, or install an ffmpeg that has it",
            codec->library, codec->format, codec->other_format);
    free(listed);
    filter_places_chroma = tool_prints("ffmpeg -v error -h filter=setparams", "chroma_location");
}

static void prepare_mp4(void)
{
    prepare(&h264);
}

static void prepare_webm(void)
{
    prepare(&vp9);
}

/* Chroma comes in blocks of 2 x 2 pixels, so an odd side gets its last column or row twice. */
static uint32_t even(uint32_t side)
{
    return side + side % 2;
}

static struct words arguments_for(const struct encode_settings *settings, const struct draft *draft)
{
    const double crf = codec->usual_crf + (codec->worst_crf - codec->usual_crf) *
                                              (USUAL_QUALITY - (double)settings->quality) /
                                              (USUAL_QUALITY - 1);
    const bool large = film.width * film.height > LARGE_PIXELS;
    char *line =
        xformat("%s -s %ux%u -framerate %s -i pipe:0 %s%s %s -c:v %s %s -crf %ld %s -f %s", reading,
                even(film.width), even(film.height), number_shortest(settings->fps).text, filtering,
                filter_places_chroma ? ":chroma_location=center" : "", tagging, codec->library,
                codec->options, lround(crf), large ? codec->frugal_options : "", codec->format);
    struct words arguments = {0};
    struct fault unused;
    words_split(&arguments, line, &unused);
    char *path = draft_path(draft, TOOL_FILE);
    replace_text(&line, xformat("file:%s", path));
    words_add(&arguments, line);
    free(path);
    free(line);
    return arguments;
}

static void (*remove_drafts)(void);

/* An ffmpeg that is still starting would make a draft again after it was removed. */
static void kill_ffmpeg_and_remove_drafts(void)
{
    child_signal(&film.ffmpeg.child, SIGKILL);
    remove_drafts();
}

static void begin(const struct picture *picture, struct output *out,
                  const struct encode_settings *settings)
{
    film = (struct film){.width = picture->width,
                         .height = picture->height,
                         .spool = output_draft(out) ? NULL : draft_require()};
    const struct draft *draft = film.spool ? film.spool : output_draft(out);
    if (!remove_drafts) {
        remove_drafts = before_death;
        before_death = kill_ffmpeg_and_remove_drafts;
    }
    int link[2];
    if (!pipe_open(link))
        die("cannot run ffmpeg: %s", strerror(errno));
    host_widen_pipe(link[1]);
    signals_survive_closed_pipes();

    struct words arguments = arguments_for(settings, draft);
    tool_start(
        &film.ffmpeg, &arguments,
        (struct tool_ends){.input = link[0], .output = STDERR_FILENO, .file = draft->descriptor},
        SIGKILL);
    words_free(&arguments);
    close(link[0]);
    film.frames = link[1];
}

static void send_bytes(const unsigned char *bytes, size_t size)
{
    if (write_whole(film.frames, bytes, size))
        return;
    close(film.frames);
    tool_wait(&film.ffmpeg);
    die("ffmpeg stopped reading before the end of the film");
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
        send_bytes(band, count * row_bytes);
    }
    if (film.height % 2)
        send_bytes(row, row_bytes);
}

static void add_frame(struct picture *picture, struct output *out,
                      const struct encode_settings *settings, bool first)
{
    if (first)
        begin(picture, out, settings);
    send_frame(picture);
}

static void finish(struct output *out)
{
    close(film.frames);
    tool_wait(&film.ffmpeg);
    buffer_free(&film.band);
    if (film.spool) {
        output_copy(out, film.spool->descriptor);
        draft_discard(film.spool);
    }
}

const struct encoder encoder_mp4 = {
    .name = "mp4", .prepare = prepare_mp4, .add_frame = add_frame, .finish = finish};
const struct encoder encoder_webm = {
    .name = "webm", .prepare = prepare_webm, .add_frame = add_frame, .finish = finish};
