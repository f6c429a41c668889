#include "common/pipeline/compute_options.h"

#include "common/base/limits.h"
#include "common/stream/field.h"
#include "common/text/nearest.h"

#define AT(member) .offset = offsetof(struct compute_settings, member)

static bool no_such_channel(const char *name, struct fault *fault)
{
    struct buffer names = {0};
    for (size_t i = 0; i < CHANNEL_OTHER; i++)
        buffer_format(&names, "%s%s", i ? ", " : "", channel_names[i]);
    fault_set(fault, "no channel '%s'%s; there are %s", name, hint_among(name, names.data).text,
              names.data);
    buffer_free(&names);
    return false;
}

static bool read_channels(const struct option *option, const char *text, void *place,
                          struct fault *fault)
{
    struct layout layout;
    if (!layout_parse(&layout, text, fault))
        return false;
    for (uint32_t i = 0; i < layout.count; i++) {
        const struct channel *channel = &layout.channel[i];
        if (channel->kind == CHANNEL_OTHER)
            return no_such_channel(channel->name, fault);
        if (channel->type == TYPE_U32 && !channel_is_whole(channel->kind))
            return FAIL(fault, "%s has a fraction, so it cannot be u32", channel->name);
    }
    return option_text(option, text, place, fault);
}

static bool read_part(const struct option *option, const char *text, void *place,
                      struct fault *fault)
{
    (void)option;
    return part_parse(place, text, fault);
}

const struct option compute_options[] = {
    {"--views", "FILE", "a frame for each view line; - is standard input", option_text, AT(views)},
    {"--steady", NULL, "one limit and one fit of colours for all the frames", option_flag,
     AT(steady)},
    {"--channels", "LIST|all", "of those in mbfield(5) (" DEFAULT_CHANNELS ")", read_channels,
     AT(channels)},
    {"--max-iter", "N", "the most that an automatic limit may be (4e9)", option_count,
     AT(most_limit), .min = 1, .max = MAX_ITERATIONS},
    {"-j, --workers", "N", "threads (as many as we have CPUs)", option_whole, AT(workers), .min = 1,
     .max = MAX_WORKERS, .served = true},
    {"--mode", "workers|seq|pixel|row", "how the work is shared out (workers)", option_choice,
     AT(mode), .served = true},
    {"--kernel", "NAME|list", "the code that iterates (the fastest here)", option_text, AT(kernel)},
    {"--part", "K/N", "only the K-th of N parts, for mbjoin", read_part, AT(part)},
    {"--orbit-cache", "FOLDER", "keep the orbits of deep views there, for later runs", option_text,
     AT(orbit_cache)},
    {"--print-views", NULL, "print each view line, with its limit; no field", option_flag,
     AT(print_views)},
    {0},
};
