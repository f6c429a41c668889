/* mbrender: run mbcompute | mbcolor | mbencode as one command. */
#include "cmd/mbrender/batch.h"
#include "cmd/mbrender/import.h"
#include "cmd/mbrender/mistakes.h"
#include "cmd/mbrender/run.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/math/precise.h"

#include <stdio.h>
#include <stdlib.h>

static const struct command command = {
    .name = "mbrender",
    .usage = "[options] [FILE]",
    .summary = "Make a picture with one command, by running mbcompute | mbcolor | mbencode:\n"
               "    mbrender -x -0.7435 -y 0.1315 -r 0.002 --look silk -s 2 -o spiral.png\n"
               "FILE is a saved picture or a location, to draw again.",
    .max_operands = 1,
    .names_own_output = true,
};

/* What mbencode says of its input is then put down to the user's stage, which wrote it. */
static int first_hushed(const struct pipeline *pipeline)
{
    const int last = pipeline_stage_count(pipeline) - 1;
    return last > 0 && pipeline->custom[last - 1] ? last : MAX_STAGES;
}

int main(int argc, char **argv)
{
    static struct job job;
    struct option_group groups[JOB_GROUPS + 1];
    job_start(&job, groups);
    const struct words *files = &command_start(&command, groups, argc, argv)->operands;
    precise_setup();
    view_request_hush();

    if (job.verbose && job.dry_run && !is_film(&job.film))
        warning("-v has no effect with -n");
    if (job.entry && !files->count)
        warning("--entry has no effect without a file to draw");
    if (job.as_drawn && !files->count && !job.batch)
        warning("--as-drawn has no effect without a file to draw");
    if (job.batch)
        return batch_run(job.batch, argv + 1) ? EXIT_SUCCESS : EXIT_FAILURE;

    struct fault fault;
    if (files->count && !job_import(&job, files->word[0], &fault)) {
        if (*fault.text)
            complain("%s", fault.text);
        return EXIT_FAILURE;
    }
    if (!job_plan(&job, &fault))
        die_usage("%s", fault.text);
    warn_of_mistakes(&job, groups);
    const struct pipeline_ends ends = {
        .input = -1, .output = -1, .first_hushed = first_hushed(&job.pipeline)};
    const enum pipeline_state state = job_run(&job, ends, &fault);
    for (size_t i = 0; i < job.pipeline.warnings.count; i++)
        fprintf(stderr, "%s\n", job.pipeline.warnings.word[i]);
    if (state == PIPELINE_DONE)
        return EXIT_SUCCESS;
    if (*fault.text && state != PIPELINE_CUT_OFF)
        complain("%s", fault.text);
    return state == PIPELINE_MISUSED ? EXIT_USAGE : EXIT_FAILURE;
}
