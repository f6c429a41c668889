#include "cmd/mbexport/limit.h"

#include "common/base/die.h"
#include "common/pipeline/pipeline.h"
#include "common/system/temporary.h"
#include "common/view/file.h"
#include "common/view/line.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int memory_file(void)
{
    const int file = temporary_open_small();
    if (file < 0)
        die("cannot ask mbcompute for the limit: %s", strerror(errno));
    return file;
}

static void run_mbcompute(int input, int output)
{
    struct pipeline pipeline = {0};
    struct fault fault;
    words_add(&pipeline.stage[0], "mbcompute");
    words_add(&pipeline.stage[0], "--print-views");
    words_add_option(&pipeline.stage[0], "--views", "-");
    if (!pipeline_start(&pipeline, (struct pipeline_ends){.input = input, .output = output},
                        &fault))
        die("%s", fault.text);
    if (pipeline_wait(&pipeline, -1, &fault) != PIPELINE_DONE)
        die("cannot choose the limit: %s", fault.text);
    pipeline_free(&pipeline);
}

/* The line goes through a file, as it can be longer than an argument may. */
void choose_limit(struct view *view)
{
    const int input = memory_file(), output = memory_file();
    char *line = view_line(view);
    if (dprintf(input, "%s\n", line) < 0 || lseek(input, 0, SEEK_SET) < 0)
        die("cannot ask mbcompute for the limit: %s", strerror(errno));
    free(line);
    run_mbcompute(input, output);

    struct text text;
    struct fault fault;
    view_free(view);
    lseek(output, 0, SEEK_SET);
    if (!text_open_descriptor(&text, output, "what mbcompute printed", &fault) ||
        !view_file_next(&text, NULL, view, &fault))
        die("cannot choose the limit: %s", fault.text);
    text_close(&text);
    close(input);
    close(output);
}
