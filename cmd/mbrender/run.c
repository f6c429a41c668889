#include "cmd/mbrender/run.h"

#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

static enum pipeline_state await(struct pipeline *pipeline, int signals, struct fault *fault)
{
    enum pipeline_state state;
    while ((state = pipeline_check(pipeline, fault)) == PIPELINE_RUNNING) {
        struct pollfd watched[MAX_STAGES + 1] = {
            [MAX_STAGES] = {.fd = signals, .events = POLLIN, .revents = 0}};
        poll(watched, LENGTH(watched), pipeline_watch(pipeline, watched));
        if (watched[MAX_STAGES].revents) {
            pipeline_stop(pipeline);
            return PIPELINE_FAILED;
        }
    }
    return state;
}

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

    /* A signal stays pending, and ends us when it is let through again. */
    const sigset_t ending = ending_signals();
    sigset_t before;
    signal(SIGCHLD, SIG_DFL);
    sigprocmask(SIG_BLOCK, &ending, &before);
    const int signals = signalfd(-1, &ending, SFD_CLOEXEC);
    if (signals < 0)
        die("cannot watch for signals: %s", strerror(errno));

    const double start = seconds_now();
    const enum pipeline_state state = pipeline_start(&job->pipeline, ends, fault)
                                          ? await(&job->pipeline, signals, fault)
                                          : PIPELINE_FAILED;
    close(signals);
    sigprocmask(SIG_SETMASK, &before, NULL);

    if (state == PIPELINE_CUT_OFF)
        raise(SIGPIPE);
    if (state == PIPELINE_DONE && job->verbose)
        complain("%s took %.3f s", job->path, seconds_now() - start);
    return state;
}
