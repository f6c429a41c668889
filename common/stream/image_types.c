#include "common/stream/image_types.h"

#include "common/base/limits.h"

#include <string.h>

#ifdef HAVE_JPEG
#define JPEG_LACKS NULL
#else
#define JPEG_LACKS "libjpeg"
#endif
#ifdef HAVE_GIF
#define GIF_LACKS NULL
#else
#define GIF_LACKS "giflib"
#endif

static const struct image_type types[] = {
    {.name = "png", .other_name = "png", .media_type = "image/png", .longest_side = MAX_SIDE},
    {.name = "ppm",
     .other_name = "pnm",
     .media_type = "image/x-portable-pixmap",
     .longest_side = MAX_SIDE,
     .many_frames = true},
    {.name = "jpeg",
     .other_name = "jpg",
     .media_type = "image/jpeg",
     .longest_side = 65500,
     .missing_library = JPEG_LACKS},
    {.name = "gif",
     .other_name = "gif",
     .media_type = "image/gif",
     .longest_side = 65535,
     .many_frames = true,
     .missing_library = GIF_LACKS},
    {.name = "apng",
     .other_name = "apng",
     .media_type = "image/apng",
     .longest_side = MAX_SIDE,
     .many_frames = true},
};

static const struct image_type *find(const char *name)
{
    for (size_t i = 0; i < LENGTH(types); i++)
        if (!strcasecmp(name, types[i].name) || !strcasecmp(name, types[i].other_name))
            return &types[i];
    return NULL;
}

/* A PNG under such a name would be a nasty surprise. */
static bool is_other_format(const char *extension)
{
    static const char *const others[] = {"avif", "bmp", "exr", "heic", "jxl",  "mkv",
                                         "mov",  "mp4", "pam", "pbm",  "pdf",  "pgm",
                                         "svg",  "tga", "tif", "tiff", "webm", "webp"};
    for (size_t i = 0; i < LENGTH(others); i++)
        if (!strcasecmp(extension, others[i]))
            return true;
    return false;
}

const struct image_type *image_type_choose(const char *format, const char *path,
                                           struct fault *fault)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    if (!format)
        format = dot && (find(dot + 1) || is_other_format(dot + 1)) ? dot + 1 : types[0].name;

    const struct image_type *type = find(format);
    if (!type)
        fault_set(fault, "no format '%.40s'; there are png, ppm, jpeg, gif and apng", format);
    else if (type->missing_library)
        fault_set(fault, "%s needs %s, and this build was made without it", type->name,
                  type->missing_library);
    return type && !type->missing_library ? type : NULL;
}

bool names_encoded_image(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    const struct image_type *type = dot ? find(dot + 1) : NULL;
    return type && strcmp(type->name, "ppm") != 0;
}

bool image_type_holds(const struct image_type *type, uint32_t width, uint32_t height,
                      struct fault *fault)
{
    return MAX(width, height) <= type->longest_side ||
           FAIL(fault, "%u x %u is past the limit of %u pixels a side for %s", width, height,
                type->longest_side, type->name);
}
