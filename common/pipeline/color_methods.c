#include "common/pipeline/color_methods.h"

#include <stddef.h>
#include <strings.h>

const struct color_method color_methods[] = {
    {.name = "smooth", .summary = "the palette at mu, with no bands"},
    {.name = "escape", .summary = "the palette at the iteration count, in bands", .extra = "iter"},
    {.name = "binary",
     .summary = "one palette where z escapes upwards, another where downwards",
     .extra = "angle"},
    {.name = "mask", .summary = "the set alone, on a transparent ground"},
    {.name = "gray", .summary = "from black to white at the frame's largest mu"},
    {.name = "hue", .summary = "once round the hues from no iterations to the limit"},
    {.name = "histogram", .summary = "the palette by rank, so that each colour covers as much"},
    {.name = "distance",
     .summary = "the palette by nearness to the set, for sharp filaments",
     .extra = "distance"},
    {0},
};

const struct color_method *color_method_find(const char *name)
{
    for (const struct color_method *method = color_methods; method->name; method++)
        if (!strcasecmp(method->name, name))
            return method;
    return NULL;
}
