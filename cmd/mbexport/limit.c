#include "cmd/mbexport/limit.h"

#include "common/base/die.h"
#include "common/pipeline/pipeline.h"
#include "common/system/temporary.h"
#include "common/view/file.h"
#include "common/view/line.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static int memory_file(void)
{
    const int file = memfd_create("view", MFD_CLOEXEC);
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
    signal(SIGCHLD, SIG_DFL);
    if (!pipeline_start(&pipeline, (struct pipeline_ends){.input = input, .output = output},
                        &fault))
        die("%s", fault.text);
    enum pipeline_state state;
    while ((state = pipeline_check(&pipeline, &fault)) == PIPELINE_RUNNING) {
        struct pollfd watched[MAX_STAGES];
        poll(watched, LENGTH(watched), pipeline_watch(&pipeline, watched));
    }
    if (state != PIPELINE_DONE)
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
    if (!text_open(&text, descriptor_path(output).text, &fault) ||
        !view_file_next(&text, NULL, view, &fault))
        die("cannot choose the limit: %s", fault.text);
    text_close(&text);
    close(input);
    close(output);
}
