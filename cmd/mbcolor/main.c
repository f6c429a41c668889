/* mbcolor: colour fields, and write them as PAM pictures. */
#include "cmd/mbcolor/bands.h"
#include "cmd/mbcolor/film.h"
#include "cmd/mbcolor/idle.h"
#include "cmd/mbcolor/list.h"
#include "cmd/mbcolor/setup.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/pipeline/stage_options.h"
#include "common/text/source.h"

static const struct command command = {
    .name = "mbcolor",
    .usage = "[options] [FIELD] > PICTURE",
    .summary = "Colour the fields that mbcompute makes, as PAM pictures:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
    .max_operands = 1,
    .neighbours = stage_options,
};

static void list(const char *option, const char *path)
{
    if (!strcmp(option, "--list"))
        list_palettes(path);
    else if (!strcmp(option, "--look"))
        list_looks(path);
    else
        list_methods(path);
}

/* A picture is to be drawn again without its palette files, so it stores their colours. */
static char *options_to_store(const struct words *given)
{
    struct words stored = {0};
    struct recorded_option at = {.next = given->word};
    while (options_next_recorded(color_options, &at)) {
        char *list = color_role(at.option)->is_palette ? palette_file_as_list(at.value) : NULL;
        words_add(&stored, at.flag);
        if (at.value)
            words_add(&stored, list ? list : at.value);
        free(list);
    }
    char *options = words_join(&stored);
    make_printable(options);
    words_free(&stored);
    return options;
}

int main(int argc, char **argv)
{
    static struct color_settings settings;
    static struct words given;
    settings = color_defaults;
    const struct option_group groups[] = {
        {.options = color_options, .target = &settings, .record = &given}, {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);

    const char *listing = color_listing(&settings);
    if (listing) {
        warn_of_all_but(listing, &given);
        list(listing, invocation->output);
        return EXIT_SUCCESS;
    }
    static struct table table;
    static struct painter painter = {.frame = {.settings = &settings, .table = &table}};
    set_up_colors(&painter.frame);
    warn_of_idle_options(&painter.frame, &given);
    char *options = options_to_store(&given);

    struct stream in;
    stream_open(&in, command_input(), "field");
    struct output *out = pam_output_open(invocation->output);
    while (stream_next(&in)) {
        struct fault fault;
        if (!set_up_frame(&painter, &in.header, options, &fault))
            die("%s: %s", in.name, fault.text);
        (needs_mipmap(&painter.frame) ? paint_mipmap : paint_frame)(&painter, &in, out);
    }
    progress_end();
    output_close(out);
    stream_close(&in);
    free(options);
    return EXIT_SUCCESS;
}
