#include "common/view/size.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/nearest.h"
#include "common/text/number.h"
#include "common/text/source.h"

#include <string.h>

static const struct {
    const char *name;
    uint32_t width, height;
} named_sizes[] = {
    {"720p", 1280, 720},   {"1080p", 1920, 1080}, {"1440p", 2560, 1440},
    {"2160p", 3840, 2160}, {"4k", 3840, 2160},    {"8k", 7680, 4320},
};

static bool no_such_size(const char *text, struct fault *fault)
{
    uint32_t side;
    struct nearest nearest = {.typed = text};
    for (size_t i = 0; i < LENGTH(named_sizes); i++)
        nearest_offer(&nearest, named_sizes[i].name);
    if (number_whole(text, 1, MAX_SIDE, &side, fault))
        return FAIL(fault, "%u is one side; give WIDTHxHEIGHT, or use -w %u", side, side);
    return FAIL(fault, "'%.40s'%s is not WIDTHxHEIGHT, 720p, 1080p, 1440p, 4k or 8k", text,
                nearest_hint(&nearest).text);
}

bool size_parse(const char *text, uint32_t *width, uint32_t *height, struct fault *fault)
{
    for (size_t i = 0; i < LENGTH(named_sizes); i++)
        if (!strcasecmp(text, named_sizes[i].name)) {
            *width = named_sizes[i].width;
            *height = named_sizes[i].height;
            return true;
        }
    const char *cross = text;
    while (*cross && !times_sign_length(cross))
        cross++;
    if (cross == text || !*cross || !cross[times_sign_length(cross)])
        return no_such_size(text, fault);

    char *first = xstrndup(text, (size_t)(cross - text));
    char *second = xstrdup(cross + times_sign_length(cross));
    const bool valid = number_whole(trim(first), 1, MAX_SIDE, width, fault) &&
                       number_whole(trim(second), 1, MAX_SIDE, height, fault);
    free(first);
    free(second);
    return valid;
}

bool point_to_size(const char *text, struct fault *fault)
{
    uint32_t width, height;
    struct fault unused;
    if (size_parse(text, &width, &height, &unused))
        fault_set(fault, "'%.40s' is a size; use --size %ux%u", text, width, height);
    return false;
}

bool option_side(const struct option *option, const char *text, void *place, struct fault *fault)
{
    return option_whole(option, text, place, fault) || point_to_size(text, fault);
}
