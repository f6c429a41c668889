/* Warnings of command lines that work, but are unlikely to do what was meant. */
#pragma once

#include "cmd/mbrender/job.h"

/* For a job that has been planned, and the groups that read its options. */
void warn_of_mistakes(const struct job *job, const struct option_group *groups);
