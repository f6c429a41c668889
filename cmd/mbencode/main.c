/* mbencode: write Netpbm pictures as PNG, PPM, JPEG, GIF, APNG, MP4 or WebM. */
#include "cmd/mbencode/encoder.h"
#include "cmd/mbencode/interrupt.h"
#include "cmd/mbencode/numbered.h"
#include "cmd/mbencode/tool.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/stream/image_types.h"

#include <stdlib.h>
#include <string.h>

static const struct command command = {
    .name = "mbencode",
    .usage = "[options] [PICTURE] > IMAGE",
    .summary = "Encode PAM, PPM, PGM or PBM pictures; -o frame%04d.png makes a file of each:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
    .max_operands = 1,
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

/* `given` holds the options that were read, each as its first name and its value. */
static void warn_if_given(const struct words *given, const char *name)
{
    for (size_t i = 0; i < given->count; i += 2)
        if (!strcmp(given->word[i], name)) {
            warning("%s has no effect on %s", name, type->name);
            return;
        }
}

static void warn_of_surprises(const struct words *given, const char *path)
{
    if (!type->has_quality)
        warn_if_given(given, "-q");
    if (!type->has_level)
        warn_if_given(given, "-l");
    if (type->usual_fps == 0)
        warn_if_given(given, "--fps");
    if (!settings.format && !strcmp(type->name, "png"))
        warn_of_extension(path, "PNG", "png");
}

int main(int argc, char **argv)
{
    static struct words given;
    settings = encode_defaults;
    const struct option_group groups[] = {
        {.options = encode_options, .target = &settings, .record = &given}, {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);

    struct fault fault;
    type = image_type_choose(settings.format, invocation->output, &fault);
    if (!type)
        die_usage("%s", fault.text);
    warn_of_surprises(&given, invocation->output);
    if (settings.fps == 0)
        settings.fps = type->usual_fps;
    if (type->film && !tool_is_installed("ffmpeg"))
        die("%s is written by ffmpeg, which is not on PATH; install the package ffmpeg",
            type->name);
    if (type->film)
        tell_of_interruption();

    struct picture picture = {0};
    stream_open(&picture.stream, command_input(), "picture");
    if (is_numbered(invocation->output)) {
        while (picture_next(&picture)) {
            char *name = numbered_name(invocation->output, picture.stream.frame);
            write_file(&picture, output_open(name, OUTPUT_BINARY), false);
            free(name);
        }
    } else {
        struct output *out = output_open(invocation->output, OUTPUT_BINARY);
        picture_next(&picture);
        write_file(&picture, out, true);
    }
    progress_end();
    picture_close(&picture);
    return EXIT_SUCCESS;
}
