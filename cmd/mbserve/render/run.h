/* Running a pipeline for a client: in its turn, for a limited time, and while the client waits. */
#pragma once

#include "cmd/mbserve/render/turns.h"
#include "cmd/mbserve/request/request.h"
#include "common/pipeline/pipeline.h"

/* One turn and one time limit, for as many pipelines as a request needs. */
struct run {
    const struct request *request;
    struct reply *reply;
    struct turn turn;
    double deadline;
    int client; /* the socket that is watched for its end, or -1 */
};

/* Call once, before any request; dies on a fault. Every run ends once `stop` is readable. */
void run_setup(int stop);

/* Makes all that the pipeline writes the body of the reply; or makes it an error, and is false. */
bool run_pipeline(struct pipeline *pipeline, const struct request *request, struct reply *reply);

/* Waits for a turn, after which run_end() must follow; or makes the reply an error, and is false.
 */
bool run_begin(struct run *run, const struct request *request, struct reply *reply);

/* Runs a pipeline between files, from where they stand. `input` may be -1 for none. */
bool run_between(struct run *run, struct pipeline *pipeline, int input, int output);

void run_end(struct run *run);
