/* Running programs joined by pipes, and failing as one. They end when we do, however that is. */
#pragma once

#include "common/system/child.h"
#include "common/text/words.h"

enum { MAX_STAGES = 6 };

struct pipeline {
    struct words stage[MAX_STAGES]; /* the arguments of each, up to the first that is empty */
    bool custom[MAX_STAGES];        /* that stage is the shell, with the user's command */

    struct child child[MAX_STAGES];
    int held[MAX_STAGES]; /* our copy of each output, so that the next stage sees no end too soon */
    struct bell bell;     /* rings when pipeline_check() has something to look at */
    int messages;         /* a file that holds what the stages said, or -1 */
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

/* Does not wait. Unless it is still running, all its processes are gone afterwards.
 * The fault is empty if a stage has given the cause on standard error itself. */
enum pipeline_state pipeline_check(struct pipeline *pipeline, struct fault *fault);

/* Checks until it no longer runs. If `interruption` becomes readable first, the pipeline is stopped
 * and has failed; that descriptor may be -1. */
enum pipeline_state pipeline_wait(struct pipeline *pipeline, int interruption, struct fault *fault);

/* Ends the stages, so that they leave no file, and waits for them. */
void pipeline_stop(struct pipeline *pipeline);

void pipeline_free(struct pipeline *pipeline);
