/* Running a job in the foreground. */
#pragma once

#include "cmd/mbrender/job.h"

/* Runs a planned job, or prints it. A signal that ends us ends its stages first. */
enum pipeline_state job_run(struct job *job, struct pipeline_ends ends, struct fault *fault);
