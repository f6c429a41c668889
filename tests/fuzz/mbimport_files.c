/* Every location format, and the comments of images. */
#include "cmd/mbimport/recognize.h"
#include "common/view/line.h"
#include "tests/fuzz/fuzz.h"

static void take(const struct view *view, const char *comment)
{
    (void)comment;
    free(view_line(view));
}

static void refuse(const struct fault *fault)
{
    if (!*fault->text)
        abort();
}

static void warn(const char *text)
{
    if (!*text)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct import import = {.entry = size % 8 ? NULL : "Third",
                            .wishes = {.width = size % 3 ? 0 : 50, .as_drawn = size % 5 < 2},
                            .take = take,
                            .refuse = refuse,
                            .warn = warn};
    struct fault fault = {.text = ""};
    if (!import_file(&import, open_bytes(data, size), "input", &fault))
        refuse(&fault);
    return 0;
}
