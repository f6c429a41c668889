#include "cmd/mbencode/numbered.h"

#include "common/base/buffer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* The length of the %d that starts here, or 0. */
static size_t number_length(const char *at)
{
    const size_t digits = *at == '%' ? strspn(at + 1, "0123456789") : 0;
    return *at == '%' && digits <= 3 && at[digits + 1] == 'd' ? digits + 2 : 0;
}

static bool is_doubled(const char *at)
{
    return at[0] == '%' && at[1] == '%';
}

bool is_numbered(const char *pattern)
{
    for (const char *at = pattern; at && *at; at += 1 + is_doubled(at))
        if (number_length(at))
            return true;
    return false;
}

char *numbered_name(const char *pattern, uint64_t number)
{
    struct buffer name = {0};
    for (const char *at = pattern; *at;) {
        const size_t length = number_length(at);
        if (length)
            buffer_format(&name, "%0*" PRIu64, (int)strtol(at + 1, NULL, 10), number);
        else
            buffer_add_byte(&name, *at);
        at += length ? length : 1u + is_doubled(at);
    }
    return buffer_take(&name);
}
