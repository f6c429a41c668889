/* mbencode: write Netpbm pictures as PNG, PPM, JPEG, GIF, APNG, MP4 or WebM. */
#include "cmd/mbencode/format/encoders.h"
#include "cmd/mbencode/numbered.h"
#include "cmd/mbencode/show.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/pipeline/stage_options.h"
#include "common/stream/image_types.h"
#include "common/text/number.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const struct command command = {
    .name = "mbencode",
    .usage = "[options] [PICTURE] > IMAGE",
    .summary = "Encode PAM, PPM, PGM or PBM pictures; -o frame%04d.png makes a file of each:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
    .max_operands = 1,
    .neighbours = stage_options,
};

static struct encode_settings settings;
static const struct image_type *type;

/* Writes the current frame to a file, and with `all` those after it too. */
static void write_file(struct picture *picture, struct output *out, bool all)
{
    const struct encoder *encoder = encoder_find(type->name);
    bool first = true;
    do {
        struct fault fault;
        if (!first && !type->many_frames)
            die("%s holds one picture, and there are more; use -o frame%%04d.%s, or -f gif, apng, "
                "mp4, webm or ppm",
                type->name, type->other_name);
        if (!image_type_holds(type, picture->width, picture->height, &fault))
            die("%s", fault.text);
        encoder->add_frame(picture, out, &settings, first);
        first = false;
    } while (all && picture_next(picture));
    encoder->finish(out);
    output_close(out);
}

/* chafa needs a file that it can seek in, and `out`, if there is one, may be a pipe. */
static void write_and_show(struct picture *picture, struct output *out, bool all)
{
    struct draft *draft = draft_require();
    write_file(picture, output_attach(draft->descriptor), all);
    if (out) {
        output_copy(out, draft->descriptor);
        output_close(out);
    }
    progress_end();
    show_file(draft);
    draft_discard(draft);
}

static void warn_of_surprises(const struct option_group *given, const char *path)
{
    char *when = xformat("on %s", type->name);
    if (!type->has_quality)
        options_warn_idle(given, "-q", when);
    if (!type->has_level)
        options_warn_idle(given, "-l", when);
    if (type->usual_fps == 0)
        options_warn_idle(given, "--fps", when);
    if (!type->showable && settings.show)
        options_warn_idle(given, "--show", when);
    if (type->most_fps > 0 && settings.fps > type->most_fps)
        warning("%s; for %s frames a second write MP4 or WebM", type->when_too_fast,
                number_shortest(settings.fps).text);
    if (!settings.format && !strcmp(type->name, "png"))
        warn_of_extension(path, "PNG", "png");
    free(when);
}

/* With no file to keep, frames are shown one by one, unless they are a GIF to play. */
static void show_all(struct picture *picture)
{
    while (picture_next(picture))
        write_and_show(picture, NULL, !strcmp(type->name, "gif"));
}

static void write_all(struct picture *picture, const char *path)
{
    void (*const deliver)(struct picture *, struct output *, bool) =
        settings.show && type->showable ? write_and_show : write_file;
    if (is_numbered(path)) {
        while (picture_next(picture)) {
            char *name = numbered_name(path, picture->stream.frame);
            deliver(picture, output_open(name, OUTPUT_BINARY), false);
            free(name);
        }
    } else {
        struct output *out = output_open(path, OUTPUT_BINARY);
        picture_next(picture);
        deliver(picture, out, true);
    }
}

int main(int argc, char **argv)
{
    static struct words given;
    settings = encode_defaults;
    const struct option_group groups[] = {
        {.options = encode_options, .target = &settings, .record = &given}, {0}};
    const char *path = command_start(&command, groups, argc, argv)->output;

    struct fault fault;
    type = image_type_choose(settings.format, path, &fault);
    if (!type)
        die_usage("%s", fault.text);
    const bool standard = !path || !strcmp(path, "-");
    if (standard && settings.show && type->film)
        die_usage("--show cannot play %s; use -f gif, or -o FILE", type->name);
    const bool only_shown = standard && !type->film && (settings.show || isatty(STDOUT_FILENO));
    if (only_shown && !type->showable)
        type = image_type_choose("png", NULL, &fault);
    warn_of_surprises(groups, path);
    if (settings.fps == 0)
        settings.fps = type->usual_fps;

    const struct encoder *encoder = encoder_find(type->name);
    if (encoder->prepare)
        encoder->prepare();

    struct picture picture = {0};
    stream_open(&picture.stream, command_input(), "picture");
    if (only_shown || (settings.show && type->showable))
        show_require(settings.show);
    if (only_shown)
        show_all(&picture);
    else
        write_all(&picture, path);
    progress_end();
    picture_close(&picture);
    return EXIT_SUCCESS;
}
