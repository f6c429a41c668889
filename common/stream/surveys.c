#include "common/stream/surveys.h"

#include "common/base/alloc.h"

#include <string.h>

char *surveys_text(const struct surveys *surveys)
{
    struct buffer text = {0};
    for (size_t i = 0; i < surveys->count; i++) {
        buffer_add_text(&text, i ? " " : "");
        survey_format(&text, surveys->mu[i], 3);
    }
    return buffer_take(&text);
}

bool surveys_parse(struct surveys *surveys, const char *text, struct fault *fault)
{
    char *copy = xstrdup(text), *rest = copy;
    bool valid = true;
    for (surveys->count = 0; valid && rest; surveys->count++)
        valid = surveys->count < MAX_SURVEYS
                    ? survey_parse(surveys->mu[surveys->count], strsep(&rest, " "), fault)
                    : FAIL(fault, "there are more than %d", MAX_SURVEYS);
    free(copy);
    return valid || FAIL_WITHIN(fault, "bad surveys comment");
}
