/* One picture to make: its options, and the pipeline that they come to. */
#pragma once

#include "cmd/mbrender/film.h"

enum { JOB_GROUPS = RENDER_GROUPS + 2 };

struct job {
    struct render_request render;
    struct film_settings film;
    const char *output, *color_with, *batch, *entry;
    bool as_drawn, dry_run, verbose;

    /* Set by job_import(): its command, the words that the request points into, and a file of
     * view lines for the pipeline to read, or -1. */
    struct words import, stored[2], own;
    int views;

    char *path; /* these two are set by job_plan() */
    struct pipeline pipeline;
};

/* Sets the defaults, and JOB_GROUPS groups and a zeroed one that read options into the job. */
void job_start(struct job *job, struct option_group *groups);

/* Checks all that can be checked before any work, and makes the pipeline. */
bool job_plan(struct job *job, struct fault *fault);

void job_free(struct job *job);
