/* The text attributes of an OpenEXR file. They come before the pixels, so this needs no library. */
#include "cmd/mbimport/import.h"
#include "common/base/limits.h"
#include "common/view/exchange.h"

#include <string.h>

enum { LONGEST_NAME = 255 };

static bool read_name(FILE *file, char name[LONGEST_NAME + 1])
{
    for (int i = 0, byte; i <= LONGEST_NAME && (byte = getc(file)) != EOF; i++)
        if (!(name[i] = (char)byte))
            return true;
    return false;
}

static bool read_attributes(struct import *import, FILE *file, struct buffer *memory,
                            struct fault *fault)
{
    char name[LONGEST_NAME + 1], type[LONGEST_NAME + 1];
    uint32_t size;
    while (read_name(file, name)) {
        if (!*name)
            return true;
        if (!read_name(file, type) || fread(&size, sizeof size, 1, file) != 1 ||
            size > MAX_TEXT_BYTES)
            break;
        char *value = buffer_reserve(memory, size + 1);
        if (fread(value, 1, size, file) != size)
            break;
        value[size] = '\0';
        if (is_among(name, EXPORT_KEY " Fraktaler3 KallesFraktaler2+") &&
            !import_comments(import, value, fault))
            return false;
    }
    return FAIL(fault, "%s", feof(file) ? "cut short" : "not a sound EXR file");
}

bool import_exr(struct import *import, FILE *file, struct fault *fault)
{
    char magic_and_version[8];
    struct buffer memory = {0};
    const bool valid = fread(magic_and_version, sizeof magic_and_version, 1, file) == 1
                           ? read_attributes(import, file, &memory, fault)
                           : FAIL(fault, "cut short");
    buffer_free(&memory);
    return valid;
}
