#include "common/view/file.h"

#include "common/base/alloc.h"
#include "common/view/line.h"

bool view_file_next(struct text *text, const struct words *overrides, struct view *view,
                    struct fault *fault)
{
    const bool first = text->line_number == 0;
    for (const char *line; (line = text_line(text, fault));) {
        if (line_is_blank(line))
            continue;
        if (view_parse(view, line, overrides, fault))
            return true;
        text_locate(text, fault);
        text->failed = true;
    }
    if (first && !text->failed)
        text->failed = !FAIL(fault, "%s holds no view line", text->name);
    return false;
}

void view_write(struct output *out, const struct view *view, const char *comment)
{
    char *line = view_line(view), *printable = xstrdup(comment ? comment : "");
    make_printable(printable);
    output_format(out, "%s%s%s\n", line, *printable ? " # " : "", printable);
    free(printable);
    free(line);
}
