#include "cmd/mbimport/location/import.h"

#include "common/base/alloc.h"
#include "common/stream/comments.h"
#include "common/view/line.h"

#include <string.h>

static void warn_of(const struct import *import, const char *name, const char *text)
{
    struct fault warning;
    fault_set(&warning, "%s: %.60s%s%s", import->name, name ? name : "", name ? ": " : "", text);
    import->warn(warning.text);
}

bool import_location(struct import *import, const struct location *location, const char *name,
                     const char *colors, struct fault *fault)
{
    struct view view;
    if (!location_view(location, import->wishes, &view, fault))
        return false;
    for (size_t i = 0; i < location->warnings.count; i++)
        warn_of(import, name, location->warnings.word[i]);
    if (location->outwards && import->wishes.as_drawn)
        warn_of(import, name,
                "the rows of our exponential map run inwards, so the picture is turned half round");
    char *both = name && colors ? xformat("%s # %s", name, colors) : NULL;
    import->take(&view, both ? both : name ? name : colors);
    free(both);
    import->found++;
    view_free(&view);
    return true;
}

bool import_comments(struct import *import, const char *comments, struct fault *fault)
{
    char *line = comments_find(comments, "view"), *color = comments_find(comments, "color");
    char *comment = color ? xformat("color %s", color) : NULL;
    if (!line && strlen(comments) > (import->remark ? strlen(import->remark) : 0))
        replace_text(&import->remark, xstrdup(comments));
    struct location location = {.axis_stated = true};
    const bool valid = !line || (view_parse(&location.view, line, NULL, fault) &&
                                 import_location(import, &location, NULL, comment, fault));
    location_free(&location);
    free(comment);
    free(color);
    free(line);
    return valid || FAIL_WITHIN(fault, "the stored view");
}
