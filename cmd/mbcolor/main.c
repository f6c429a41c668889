/* mbcolor: colour fields, and write them as PAM pictures. */
#include "cmd/mbcolor/bands.h"
#include "cmd/mbcolor/list.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/pipeline/stage_options.h"
#include "common/stream/comments.h"

#include <strings.h>

static const struct command command = {
    .name = "mbcolor",
    .usage = "[options] [FIELD] > PICTURE",
    .summary = "Colour the fields that mbcompute makes, as PAM pictures:\n"
               "    mbcompute -w 700 | mbcolor -p Hippi | mbencode > out.png",
    .max_operands = 1,
    .neighbours = stage_options,
};

static void fill_table(struct table *table, const struct method *method,
                       const struct color_settings *settings)
{
    /* A mistyped palette is an error even where the method has no use for it. */
    const char *const named[] = {settings->palette, settings->palette2};
    for (size_t i = 0; i < LENGTH(named); i++)
        palette_check(named[i]);

    table_add(table,
              isnan(settings->inside.alpha) ? color_from_rgb(method->inside) : settings->inside);
    method->fill_table(table, settings);
    if (!isnan(settings->hue) && !method->applies_hue)
        table_turn_hue(table, settings->hue);
}

static bool read_frame(struct frame *frame, const struct method *method,
                       const struct header *header, struct fault *fault)
{
    if (!field_parse(&frame->field, header, fault))
        return false;
    frame->width = header->width;
    frame->height = header->height;

    const bool lit = !isnan(frame->settings->light);
    if (comments_have(header->comments, "part") && (lit || method->needs_whole_frame))
        return FAIL(fault, "%s%s would leave seams between parts; join them first with mbjoin",
                    lit ? "--light" : "-m ", lit ? "" : method->name);

    const struct layout *layout = &frame->field.layout;
    frame->mu = layout_require(layout, "mu", fault);
    frame->extra = method->extra ? layout_require(layout, method->extra, fault) : NULL;
    return (frame->extra || !method->extra) && (frame->mu || (method->extra_is_enough && !lit));
}

static void describe_picture(struct header *picture, const struct frame *frame,
                             const char *comments, const char *options)
{
    picture->width = DIVIDE_UP(frame->width, frame->field.samples);
    picture->height = DIVIDE_UP(frame->height, frame->field.samples);
    picture->depth = 3 + frame->table->has_alpha;
    picture->maxval = frame->settings->depth == DEPTH_16 ? UINT16_MAX : UINT8_MAX;
    snprintf(picture->tuple_type, sizeof picture->tuple_type, "%s",
             frame->table->has_alpha ? "RGB_ALPHA" : "RGB");

    char *others = comments_without(comments, "color");
    replace_text(&picture->comments,
                 xformat("%scolor %s\n", others, *options ? options : "-p " DEFAULT_PALETTE));
    free(others);
}

int main(int argc, char **argv)
{
    static struct color_settings settings;
    static struct words given;
    settings = color_defaults;
    const struct option_group groups[] = {
        {.options = color_options, .target = &settings, .record = &given}, {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);

    if (settings.list || (settings.method && !strcasecmp(settings.method, "list"))) {
        (settings.list ? list_palettes : list_methods)(invocation->output);
        return EXIT_SUCCESS;
    }
    static struct table table;
    static struct painter painter = {.frame = {.settings = &settings, .table = &table}};
    const struct method *method = painter.method = method_find(&settings);
    fill_table(&table, method, &settings);
    char *options = words_join(&given);
    make_printable(options);

    struct stream in;
    stream_open(&in, command_input(), "field");
    struct output *out = pam_output_open(invocation->output);
    while (stream_next(&in)) {
        struct fault fault;
        if (!read_frame(&painter.frame, method, &in.header, &fault))
            die("%s: %s", in.name, fault.text);
        describe_picture(&painter.picture, &painter.frame, in.header.comments, options);
        paint_frame(&painter, &in, out);
    }
    progress_end();
    output_close(out);
    stream_close(&in);
    free(options);
    return EXIT_SUCCESS;
}
