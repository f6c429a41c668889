#include "cmd/mbencode/png/utf8.h"

#include "common/base/buffer.h"

#include <stdbool.h>
#include <stdint.h>

/* The bytes in the character that starts here, or 0 if RFC 3629 forbids them. */
static size_t character_length(const unsigned char *at)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    if (*at < 0x80)
        return 1;
    if (*at < 0xc0 || *at >= 0xf8)
        return 0;
    const size_t length = *at < 0xe0 ? 2 : *at < 0xf0 ? 3 : 4;
    uint32_t code = *at & (0x7fu >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3fu);
    }
    const bool surrogate = code >= 0xd800 && code < 0xe000;
    return code >= least[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

char *as_utf8(const char *text)
{
    struct buffer valid = {0};
    for (const unsigned char *at = (const unsigned char *)text; *at;) {
        const size_t length = character_length(at);
        if (length)
            buffer_add(&valid, at, length);
        else
            buffer_format(&valid, "%c%c", 0xc0 | *at >> 6, 0x80 | (*at & 0x3f));
        at += MAX(length, 1);
    }
    return buffer_take(&valid);
}
