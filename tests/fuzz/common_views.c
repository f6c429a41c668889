/* Text, words and all three stages' options. A view that is read must survive being written. */
#include "common/pipeline/render_request.h"
#include "common/text/text.h"
#include "common/view/line.h"
#include "common/view/resolve.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void check_round_trip(const struct view *view)
{
    struct fault fault;
    struct view again;
    char *line = view_line(view);
    if (!view_parse(&again, line, NULL, &fault))
        abort();
    char *same = view_line(&again);
    if (strcmp(line, same) != 0)
        abort();
    free(same);
    free(line);
    view_free(&again);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct text text;
    struct fault fault;
    text_attach(&text, open_bytes(data, size), "input");
    for (const char *line; (line = text_line(&text, &fault));) {
        struct render_request render;
        struct option_group groups[RENDER_GROUPS + 1] = {0};
        struct words words = {0};
        struct view view;
        render_request_start(&render, groups);
        if (words_split(&words, line, &fault) && options_parse_line(groups, &words, &fault) &&
            view_resolve(&view, &render.view, &fault)) {
            check_round_trip(&view);
            free(render_request_name(&render, &view));
            view_free(&view);
        }
        render_request_free(&render);
        words_free(&words);
    }
    text_close(&text);
    return 0;
}
