#include "common/stream/part.h"

#include "common/base/alloc.h"
#include "common/base/limits.h"
#include "common/text/number.h"

#include <string.h>

bool part_parse(struct part *part, const char *text, struct fault *fault)
{
    const char *slash = strchr(text, '/');
    if (!slash)
        return FAIL(fault, "'%.40s' is not K/N, such as 3/8", text);
    char *number = xstrndup(text, (size_t)(slash - text));
    const bool valid = number_whole(slash + 1, 1, MAX_SIDE, &part->count, fault) &&
                       number_whole(number, 1, part->count, &part->number, fault);
    free(number);
    return valid;
}

uint32_t part_top(struct part part, uint32_t height)
{
    return part.count ? (uint32_t)((uint64_t)height * (part.number - 1) / part.count) : 0;
}

uint32_t part_bottom(struct part part, uint32_t height)
{
    return part.count ? (uint32_t)((uint64_t)height * part.number / part.count) : height;
}
