/* DeepDrill .ini: bare values under [section] lines. */
#include "cmd/mbimport/format/format.h"
#include "cmd/mbimport/location/keys.h"
#include "cmd/mbimport/location/transform.h"
#include "common/base/alloc.h"

#include <string.h>

/* The program's [areacheck] is [areachecking] in its manual. Older versions had the last two. */
#define OTHER_KEYS \
    "map.* mapfile.* image.* video.* palette.* distance.* lighting.* texture.* gpu.* " \
    "perturbation.* approximation.* areacheck.* areachecking.* attractorcheck.* periodcheck.* " \
    "debug.* colors.*"

enum { USUAL_LIMIT = 800, UNZOOMED = 4, USUAL_WIDTH = 1024, USUAL_HEIGHT = 576 };

/* Fraktaler 3 has a [location] too, but quotes its numbers and has no depth. */
static bool recognizes(struct source *source)
{
    if (!source_has_key(source, "[location", "]") ||
        source_has_key(source, "program [bailout [transform [[formula", "=]"))
        return false;
    if (source_has_key(source, "depth", "="))
        return true;
    for (char *line; (line = source_line(source));)
        if (is_among(trim(strsep(&line, "=")), "real imag zoom") && line)
            return !strpbrk(line, "\"'");
    return false;
}

static bool read_pair(struct location *location, const char *key, const char *value,
                      struct fault *fault)
{
    struct view *view = &location->view;
    if (is_among(key, "location.zoom location.depth image.width image.height"))
        warn_if_repeated(location, key);
    if (is_among(key, "location.real location.imag"))
        return read_once(is_among(key, "location.real") ? &view->x : &view->y, key, value, fault);
    if (is_among(key, "location.zoom"))
        return read_zoom(location, UNZOOMED, key, value, fault);
    if (is_among(key, "location.depth"))
        return read_limit(location, key, value, fault);
    if (is_among(key, "location.escape"))
        return warn_of_small_bailout(location, SAFE_RADIUS, key, value);
    if (is_among(key, "image.width"))
        return read_side(&view->width, key, value, fault);
    if (is_among(key, "image.height"))
        return read_side(&view->height, key, value, fault);
    return is_among(key, OTHER_KEYS) || refuse_unknown("DeepDrill", key, fault);
}

/* Only a remark may follow a closing quote or bracket. */
static bool ends_line(char *rest, struct fault *fault)
{
    rest = rest ? trim(rest + strspn(rest, "\"")) : NULL;
    return !rest || !*rest || *rest == ';' || FAIL(fault, "unexpected '%.40s'", rest);
}

/* "20-30: depth = 5000" is for those keyframes of a film, and a still picture is keyframe 0.
 * Returns the name without its range, or NULL if the line is for other keyframes. */
static char *name_for_still(char *name)
{
    char *colon = name + strspn(name, "0123456789-" BLANKS);
    if (*colon != ':' || !strchr("0123456789", *name))
        return name;
    return strtol(name, NULL, 10) == 0 ? trim(colon + 1) : NULL;
}

static bool read_setting(struct location *location, const char *section, char *line,
                         struct fault *fault)
{
    const char *name = name_for_still(trim(strsep(&line, "=")));
    if (!line)
        return FAIL(fault, "expected key = value");
    if (!name)
        return true;
    line += strspn(line, BLANKS "\"");
    const char *value = trim(strsep(&line, "\""));
    char *key = xformat("%s%s", section ? section : "", name);
    const bool valid = ends_line(line, fault) && read_pair(location, key, value, fault);
    free(key);
    return valid;
}

static bool read_lines(struct source *source, struct location *location, char **section,
                       struct fault *fault)
{
    for (char *line; (line = source_line(source));) {
        line = trim(strsep(&line, "#"));
        if (*line == '[') {
            line++;
            replace_text(section, xformat("%s.", trim(strsep(&line, "]"))));
            if (!ends_line(line, fault))
                return false;
        } else if (*line && *line != ';' && !read_setting(location, *section, line, fault)) {
            return false;
        }
    }
    return true;
}

static bool read_deepdrill(struct source *source, struct location *location, struct fault *fault)
{
    char *section = NULL;
    const bool valid = read_lines(source, location, &section, fault);
    free(section);

    struct view *view = &location->view;
    fill_defaults(location, "0", UNZOOMED, USUAL_LIMIT);
    view->width = view->width ? view->width : USUAL_WIDTH;
    view->height = view->height ? view->height : USUAL_HEIGHT;
    view->axis_down = true;
    return valid;
}

const struct text_format format_deepdrill = {.recognizes = recognizes, .read_one = read_deepdrill};
