/* mbdump: write fields as text, NumPy arrays, PFM or EXR, or say what they hold. */
#include "cmd/mbdump/dump.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/cli/progress.h"
#include "common/stream/image_types.h"

#include <stdlib.h>
#include <string.h>

static const struct command command = {
    .name = "mbdump",
    .usage = "[options] [FIELD]",
    .summary = "Write the numbers of a field for other programs:\n"
               "    mbcompute -w 80 | mbdump --channels iter | awk '$3 > 100'",
    .max_operands = 1,
};

enum format { FORMAT_BY_NAME = -1, FORMAT_TEXT, FORMAT_NPY, FORMAT_PFM, FORMAT_EXR };

#ifdef HAVE_EXR
#define DUMP_EXR dump_exr
#else
#define DUMP_EXR NULL
#endif

static void (*const writers[])(struct dump *) = {dump_text, dump_npy, dump_pfm, DUMP_EXR};

static struct settings {
    int format;
    const char *channels;
    bool info;
} settings = {.format = FORMAT_BY_NAME};

#define AT(member) .offset = offsetof(struct settings, member)

static const struct option options[] = {
    {"-f, --format", "text|npy|pfm|exr", "the format (by the name of -o, else text)", option_choice,
     AT(format)},
    {"--channels", "LIST", "which, in this order (all; for PFM the first)", option_text,
     AT(channels)},
    {"--info", NULL, "print the view, the channels and the range of mu", option_flag, AT(info)},
    {0},
};

static enum format choose_format(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    struct fault unused;
    int format = settings.format;
    if (format == FORMAT_BY_NAME && dot)
        option_choice(options, dot + 1, &format, &unused);
    return format == FORMAT_BY_NAME ? FORMAT_TEXT : (enum format)format;
}

static bool choose_channels(struct dump *dump, const struct layout *asked, struct fault *fault)
{
    const struct layout *held = &dump->field.layout;
    struct layout *chosen = &dump->chosen;
    *chosen = asked->count ? *asked : *held;
    if (settings.info) {
        const struct channel *mu = layout_find(held, "mu");
        *chosen = mu ? (struct layout){.channel = {*mu}, .count = 1} : (struct layout){.count = 0};
    } else if (settings.format == FORMAT_PFM && !asked->count) {
        chosen->count = 1;
    }
    for (struct channel *channel = chosen->channel; channel < chosen->channel + chosen->count;
         channel++) {
        const struct channel *found = layout_require(held, channel->name, fault);
        if (!found)
            return false;
        if (channel->type == TYPE_AUTOMATIC)
            channel->type = found->type;
        if (channel->type == TYPE_U32 && found->type != TYPE_U32)
            return FAIL(fault, "%s is %s in this field, so it cannot be u32", channel->name,
                        type_names[found->type]);
    }
    return true;
}

static void warn_of_surprises(const char *path, bool format_given, const struct layout *asked)
{
    if (settings.info && format_given)
        warning("-f has no effect with --info");
    if (settings.info && settings.channels)
        warning("--channels has no effect with --info");
    if (settings.info || (!format_given && settings.format == FORMAT_TEXT))
        warn_of_extension(path, "text", "txt");

    bool typed = false;
    for (uint32_t i = 0; i < asked->count; i++)
        typed |= asked->channel[i].type != TYPE_AUTOMATIC && asked->channel[i].type != TYPE_F32;
    if (typed && !settings.info && settings.format == FORMAT_PFM)
        warning("a type in --channels has no effect on PFM, which holds f32");
}

int main(int argc, char **argv)
{
    const struct option_group groups[] = {{.options = options, .target = &settings}, {0}};
    const struct invocation *invocation = command_start(&command, groups, argc, argv);
    const bool format_given = settings.format != FORMAT_BY_NAME;
    settings.format = choose_format(invocation->output);
    void (*const write_frame)(struct dump *) = settings.info ? dump_info : writers[settings.format];
    if (!write_frame)
        die_usage("exr needs OpenEXR, and this build was made without it");

    struct fault fault;
    static struct layout asked;
    if (settings.channels && strcasecmp(settings.channels, "all") != 0 &&
        !layout_parse(&asked, settings.channels, &fault))
        die_usage("--channels: %s", fault.text);
    if (settings.format == FORMAT_PFM && asked.count > 1 && asked.count != 3)
        die_usage("--channels: PFM holds one channel or three, not %u", asked.count);
    warn_of_surprises(invocation->output, format_given, &asked);

    static struct dump dump;
    const bool text = settings.info || settings.format == FORMAT_TEXT;
    stream_open(&dump.in, command_input(), "field");
    dump.out = output_open(invocation->output, text ? OUTPUT_TEXT : OUTPUT_BINARY);
    while (stream_next(&dump.in)) {
        if (!field_parse(&dump.field, &dump.in.header, &fault) ||
            !choose_channels(&dump, &asked, &fault))
            die("%s: %s", dump.in.name, fault.text);
        write_frame(&dump);
        output_flush(dump.out);
    }
    progress_end();
    output_close(dump.out);
    stream_close(&dump.in);
    return EXIT_SUCCESS;
}
