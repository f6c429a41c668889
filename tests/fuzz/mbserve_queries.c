/* Query parameters, a name or a value a line, or else a line of options.
 * What gets through must name no file. */
#include "cmd/mbserve/render/parameters.h"
#include "cmd/mbserve/render/query.h"
#include "common/base/alloc.h"
#include "common/color/color_list.h"
#include "common/color/palettes.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct server server = {
        .max_samples = 1000000, .max_iterations = 9999, .max_digits = 99};
    struct words parameters = {0};
    char *text = xstrndup((const char *)data, strnlen((const char *)data, size));
    struct fault fault;
    if (*text == '-')
        parameters_add_line(&parameters, text, &fault);
    for (char *rest = *text == '-' ? NULL : text; rest;)
        words_add(&parameters, strsep(&rest, "\n"));

    struct query query;
    if (query_read(&query, size % 4 ? QUERY_PICTURE : QUERY_FIND, &parameters, &server, &fault)) {
        const char *palette = query.render.color.palette;
        char *name = render_request_name(&query.render, &query.view);
        if (query.render.compute.views ||
            (palette && !named_palette_find(palette) && !is_color_list(palette)) ||
            strchr(name, '/') || *name == '.')
            abort();
        free(name);
    }
    query_free(&query);
    words_free(&parameters);
    free(text);
    return 0;
}
