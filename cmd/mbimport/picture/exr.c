/* The size and comments of an OpenEXR file. They come before the pixels, so no library is needed.
 */
#include "cmd/mbimport/picture/picture.h"
#include "cmd/mbimport/picture/skip.h"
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

static bool refuse_damage(FILE *file, struct fault *fault)
{
    return FAIL(fault, "%s", feof(file) ? "cut short" : "not a sound EXR file");
}

/* The display window is the whole picture, which is what a location describes. The data window is
 * only the part that has pixels, which may be a crop of the picture or go beyond it. */
static bool read_display_window(struct import *import, FILE *file, uint32_t size,
                                struct fault *fault)
{
    struct {
        int32_t left, top, right, bottom;
    } box;
    if (size != sizeof box || fread(&box, sizeof box, 1, file) != 1 || box.right < box.left ||
        box.bottom < box.top)
        return refuse_damage(file, fault);
    import->width = (uint32_t)MIN((int64_t)box.right - box.left + 1, UINT32_MAX);
    import->height = (uint32_t)MIN((int64_t)box.bottom - box.top + 1, UINT32_MAX);
    return true;
}

static bool read_comment(struct import *import, FILE *file, uint32_t size, struct buffer *memory,
                         struct fault *fault)
{
    if (size > MAX_TEXT_BYTES)
        return FAIL(fault, "its comment is over %zu MiB, the limit for text", MAX_TEXT_BYTES >> 20);
    char *text = buffer_reserve(memory, size + 1);
    if (fread(text, 1, size, file) != size)
        return refuse_damage(file, fault);
    text[size] = '\0';
    return import_comments(import, text, fault);
}

/* Other attributes may be of any size: Kalles Fraktaler's preview is a copy of the picture. */
static bool read_attributes(struct import *import, FILE *file, struct buffer *memory,
                            struct fault *fault)
{
    char name[LONGEST_NAME + 1], type[LONGEST_NAME + 1];
    uint32_t size;
    while (read_name(file, name)) {
        if (!*name)
            return true;
        if (!read_name(file, type) || fread(&size, sizeof size, 1, file) != 1 || size > INT32_MAX)
            break;
        bool valid;
        if (!strcmp(name, "displayWindow"))
            valid = read_display_window(import, file, size, fault);
        else if (is_among(name, EXPORT_KEY " Fraktaler3 KallesFraktaler2+"))
            valid = read_comment(import, file, size, memory, fault);
        else
            valid = skip_bytes(file, size) || refuse_damage(file, fault);
        if (!valid)
            return false;
    }
    return refuse_damage(file, fault);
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
