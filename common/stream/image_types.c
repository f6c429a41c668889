#include "common/stream/image_types.h"

#include "common/base/die.h"
#include "common/base/limits.h"
#include "common/text/nearest.h"
#include "common/text/source.h"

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
    {.name = "png",
     .other_name = "png",
     .media_type = "image/png",
     .showable = true,
     .longest_side = MAX_SIDE,
     .has_level = true},
    {.name = "ppm",
     .other_name = "pnm",
     .media_type = "image/x-portable-pixmap",
     .longest_side = MAX_SIDE,
     .many_frames = true},
    {.name = "jpeg",
     .other_name = "jpg",
     .media_type = "image/jpeg",
     .showable = true,
     .longest_side = 65500,
     .has_quality = true,
     .missing_library = JPEG_LACKS},
    {.name = "gif",
     .other_name = "gif",
     .media_type = "image/gif",
     .showable = true,
     .longest_side = 65535,
     .many_frames = true,
     .usual_fps = 25,
     .most_fps = MOST_GIF_FPS,
     .when_too_fast = "a GIF plays at no more than 50 frames a second, so it will last longer",
     .missing_library = GIF_LACKS},
    {.name = "apng",
     .other_name = "apng",
     .media_type = "image/apng",
     .showable = true,
     .longest_side = MAX_SIDE,
     .many_frames = true,
     .has_level = true,
     .usual_fps = 25,
     .most_fps = 90,
     .when_too_fast = "Firefox plays an APNG of over 90 frames a second at 10"},
    {.name = "mp4",
     .other_name = "mp4",
     .media_type = "video/mp4",
     .longest_side = 16384,
     .many_frames = true,
     .film = true,
     .has_quality = true,
     .usual_fps = 30},
    {.name = "webm",
     .other_name = "webm",
     .media_type = "video/webm",
     .longest_side = 16384,
     .many_frames = true,
     .film = true,
     .has_quality = true,
     .usual_fps = 30},
};

/* Extensions of other formats. Under the first a PNG would be a nasty surprise, so they are
 * refused. Scripts may count on a PNG under the second, so those only get a warning. */
static const char refused[] = "avif bmp exr heic jxl mkv mov pam pbm pdf pgm svg tga tif tiff webp";
static const char foreign[] =
    "3gp ai avi bpg bz2 csv cur dds dib dng dpx emf eps ff fit fits flif "
    "flv fts gz h264 h5 hdf5 hdr heif hevc htm html icns ico iff j2c j2k "
    "jfif jif jng jp2 jpf jpx json jxr kfb kfr ktx m2ts m4v mat miff mjpeg "
    "mng mpeg mpg npy npz ogg ogv ora pcx pfm pict ps psb psd qoi ras raw "
    "rgb rgba sgi svgz tar toml ts tsv txt wbmp wmf wmv xbm xcf xml xpm "
    "xwd xz y4m yuv zip zst";

static const char *extension_of(const char *path)
{
    const char *dot = path ? strrchr(path, '.') : NULL;
    return dot ? dot + 1 : "";
}

static const struct image_type *find(const char *name)
{
    if (!strcasecmp(name, "jpe"))
        name = "jpeg";
    for (size_t i = 0; i < LENGTH(types); i++)
        if (!strcasecmp(name, types[i].name) || !strcasecmp(name, types[i].other_name))
            return &types[i];
    return NULL;
}

/* Whoever asks for WebP has not misspelt WebM. */
static void no_such_format(const char *format, struct fault *fault)
{
    static const char names[] = "png, ppm, jpeg, gif, apng, mp4, webm";
    const bool real = is_among(format, refused) || is_among(format, foreign);
    fault_set(fault, "no format '%.40s'%s; there are %s", format,
              hint_among(format, real ? "" : names).text, names);
}

const struct image_type *image_type_choose(const char *format, const char *path,
                                           struct fault *fault)
{
    const char *extension = extension_of(path);
    if (!format)
        format = find(extension) || is_among(extension, refused) ? extension : types[0].name;

    const struct image_type *type = find(format);
    if (!type)
        no_such_format(format, fault);
    else if (type->missing_library)
        fault_set(fault, "%s needs %s, and this build was made without it", type->name,
                  type->missing_library);
    return type && !type->missing_library ? type : NULL;
}

bool starts_encoded_image(int first)
{
    return first == 0x89 || first == 0xff || first == 'G';
}

bool names_image_type(const char *path)
{
    return find(extension_of(path)) != NULL;
}

bool names_encoded_image(const char *path)
{
    return is_among(extension_of(path), "png apng jpeg jpg gif");
}

void warn_of_extension(const char *path, const char *written, const char *fitting)
{
    const char *extension = extension_of(path);
    if ((find(extension) || is_among(extension, refused) || is_among(extension, foreign)) &&
        !is_among(extension, fitting))
        warning("the output is %s, though its name ends in .%s", written, extension);
}

/* ffmpeg rounds each side up to a block, adds a margin, and keeps 8 bytes a pixel below 2^31. */
static bool ffmpeg_holds(uint64_t width, uint64_t height)
{
    enum { BLOCK = 64, MARGIN = 128 };
    return (DIVIDE_UP(width, BLOCK) * BLOCK + MARGIN) *
               (DIVIDE_UP(height, BLOCK) * BLOCK + MARGIN) <
           (uint64_t)1 << 28;
}

bool image_type_holds(const struct image_type *type, uint32_t width, uint32_t height,
                      struct fault *fault)
{
    if (MAX(width, height) > type->longest_side)
        return FAIL(fault, "%u x %u is past the limit of %u pixels a side for %s", width, height,
                    type->longest_side, type->name);
    return !type->film || ffmpeg_holds(width, height) ||
           FAIL(fault, "%u x %u is past the limit of about 262 million pixels a frame for %s",
                width, height, type->name);
}
