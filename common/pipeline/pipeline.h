/* Running programs joined by pipes, and failing as one. They end when we do, however that is. */
#pragma once

#include "common/text/words.h"

#include <poll.h>
#include <signal.h>
#include <sys/types.h>

enum { MAX_STAGES = 6 };

struct pipeline {
    struct words stage[MAX_STAGES]; /* the arguments of each, up to the first that is empty */
    bool custom[MAX_STAGES];        /* that stage is the shell, with the user's command */

    struct process {
        pid_t id; /* 0 once it has ended */
        int status;
        int watch; /* readable when it ends, or -1 */
        int held;  /* our copy of its output, so that the next stage sees no end too soon; or -1 */
    } process[MAX_STAGES];
    pid_t guard;           /* leads the process group of the user's commands, or is 0 */
    int messages;          /* a file that holds what the stages said, or -1 */
    struct words warnings; /* those among it, once the pipeline has ended */
};

/* Where a pipeline is attached. Descriptors of -1 are inherited. */
struct pipeline_ends {
    int input, output;
    int first_hushed; /* from this stage on, our programs' messages become the fault or warnings */
};

enum pipeline_state {
    PIPELINE_RUNNING,
    PIPELINE_DONE,
    PIPELINE_FAILED,
    PIPELINE_MISUSED, /* one of our stages refused its options */
    PIPELINE_CUT_OFF, /* the reader of its output went away */
};

int pipeline_stage_count(const struct pipeline *pipeline);

/* Returns the pipeline as a line for the shell, to free. */
char *pipeline_text(const struct pipeline *pipeline);

/* Our programs are looked for beside the running one, and then on PATH.
 * The calling thread must last until the pipeline has ended. */
bool pipeline_start(struct pipeline *pipeline, struct pipeline_ends ends, struct fault *fault);

/* Sets MAX_STAGES entries to wait on, and returns the most milliseconds to wait, or -1. */
int pipeline_watch(const struct pipeline *pipeline, struct pollfd *watched);

/* Does not wait. Unless it is still running, all its processes are gone afterwards.
 * The fault is empty if a stage has given the cause on standard error itself. */
enum pipeline_state pipeline_check(struct pipeline *pipeline, struct fault *fault);

/* Ends the stages, so that they leave no file, and waits for them. */
void pipeline_stop(struct pipeline *pipeline);

void pipeline_free(struct pipeline *pipeline);

/* The signals on which the owner of a pipeline should stop it. Those that are ignored, as under
 * nohup, stay so. */
sigset_t ending_signals(void);
