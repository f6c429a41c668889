/* mbrender FILE: the view and the colours of a location or a saved picture. */
#pragma once

#include "cmd/mbrender/job.h"

/* Runs mbimport, and puts the file's options before the job's own. A file of several views
 * becomes the job's input. The fault is empty if mbimport has given the cause itself. */
bool job_import(struct job *job, const char *path, struct fault *fault);
