#include "cmd/mbrender/run.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/system/signals.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

static enum pipeline_state print_pipeline(const struct job *job)
{
    char *text = pipeline_text(&job->pipeline);
    if (job->views >= 0) {
        char *import = words_join(&job->import);
        replace_text(&text, xformat("%s | %s", import, text));
        free(import);
    }
    if (puts(text) < 0 || fflush(stdout))
        die("cannot write standard output: %s", strerror(errno));
    free(text);
    return PIPELINE_DONE;
}

enum pipeline_state job_run(struct job *job, struct pipeline_ends ends, struct fault *fault)
{
    if (job->dry_run)
        return print_pipeline(job);
    if (job->views >= 0)
        ends.input = job->views;

    /* A signal ends us only after the stages have gone. */
    const int signalled = signals_defer();
    const double start = seconds_now();
    const enum pipeline_state state = pipeline_start(&job->pipeline, ends, fault)
                                          ? pipeline_wait(&job->pipeline, signalled, fault)
                                          : PIPELINE_FAILED;
    signals_resume();

    if (state == PIPELINE_CUT_OFF)
        raise(SIGPIPE);
    if (state == PIPELINE_DONE && job->verbose)
        complain("%s took %.3f s", job->path, seconds_now() - start);
    return state;
}
