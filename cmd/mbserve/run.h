/* Running a pipeline for a client: in its turn, for a limited time, and while the client waits. */
#pragma once

#include "cmd/mbserve/request.h"
#include "common/pipeline/pipeline.h"

/* Call once, before any request; dies on a fault. */
void run_setup(void);

/* Makes all that the pipeline writes the body of the reply; or makes it an error, and is false. */
bool run_pipeline(struct pipeline *pipeline, const struct request *request, struct reply *reply);

/* The same between files of the caller's, from where they stand. `input` may be -1 for none. */
bool run_between(struct pipeline *pipeline, int input, int output, const struct request *request,
                 struct reply *reply);

/* Ends every run, now and from now on. */
void run_stop_all(void);
