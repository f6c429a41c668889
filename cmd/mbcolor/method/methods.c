#include "cmd/mbcolor/method/methods.h"

#include "common/base/die.h"
#include "common/pipeline/color_methods.h"
#include "common/text/nearest.h"

#include <strings.h>

extern const struct method method_smooth, method_escape, method_binary, method_mask, method_gray,
    method_hue, method_histogram, method_distance;

static const struct method *const methods[] = {
    &method_smooth, &method_escape, &method_binary,    &method_mask,
    &method_gray,   &method_hue,    &method_histogram, &method_distance,
};

const struct method *method_find(const struct color_settings *settings)
{
    if (!settings->method)
        return isnan(settings->hue) || settings->palette ? &method_smooth : &method_hue;
    for (size_t i = 0; i < LENGTH(methods); i++)
        if (!strcasecmp(settings->method, methods[i]->name))
            return methods[i];

    struct buffer names = {0};
    for (const struct color_method *method = color_methods; method->name; method++)
        buffer_format(&names, "%s%s", names.length ? ", " : "", method->name);
    die_usage("no method '%.40s'%s; there are %s", settings->method,
              hint_among(settings->method, names.data).text, names.data);
}
