#include "common/view/file.h"

#include "common/base/alloc.h"
#include "common/view/line.h"

#include <ctype.h>
#include <string.h>

/* For a file that failed at its first view. A picture's bytes are not quoted. */
static void point_to_mbimport(const struct text *text, struct fault *fault)
{
    static const char *const magics[] = {"\x89PNG", "\xff\xd8", "GIF8", "v/1\x01", "P6", "P7"};
    const char *line = text->line.data;
    for (size_t i = 0; i < LENGTH(magics); i++)
        if (!strncmp(line, magics[i], strlen(magics[i]))) {
            fault_set(fault, "%s is a picture, not view lines; mbimport prints its view",
                      text->name);
            return;
        }
    const struct fault cause = *fault;
    if (isalpha((unsigned char)*line))
        fault_set(fault, "%s; another program's location goes through mbimport", cause.text);
}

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
    if (first && text->failed)
        point_to_mbimport(text, fault);
    else if (first)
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
