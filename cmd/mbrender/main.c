/* mbrender: run mbcompute | mbcolor | mbencode as one command. */
#include "cmd/mbrender/batch.h"
#include "cmd/mbrender/import.h"
#include "cmd/mbrender/run.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/math/precise.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct command command = {
    .name = "mbrender",
    .usage = "[options] [FILE]",
    .summary = "Make a picture with one command, by running mbcompute | mbcolor | mbencode:\n"
               "    mbrender -x -0.7435 -y 0.1315 -r 0.002 --look silk -s 2 -o spiral.png\n"
               "FILE is a saved picture or a location, to draw again.",
    .max_operands = 1,
    .names_own_output = true,
};

/* The pipe is not read: it may be meant for the script that runs us. */
static void warn_of_unread_views(const struct job *job)
{
    const struct view_request *view = &job->render.view;
    const bool placed = view->given.x || view->given.y || view->given.span ||
                        view->given.julia_re || view->zoom || view->bounds[0];
    const bool draws = job->pipeline.stage[2].count;
    struct stat input;
    if (draws && !placed && !is_film(&job->film) && !job->render.compute.views &&
        !fstat(STDIN_FILENO, &input) && S_ISFIFO(input.st_mode))
        warning("no view was given, so this is the whole set; to draw the views in the pipe on "
                "standard input, add --views -");
}

static void warn_of_idle_options(const struct job *job, const struct option_group *groups)
{
    if (job->pipeline.stage[2].count)
        return;
    if (job->output)
        warning("-o has no effect on a listing, which goes to standard output");
    for (const struct option_group *group = groups; group->options; group++)
        if (job->render.compute.print_views &&
            (group->options == color_options || group->options == encode_options))
            options_warn_idle(group, NULL, "with --print-views");
}

int main(int argc, char **argv)
{
    static struct job job;
    struct option_group groups[JOB_GROUPS + 1];
    job_start(&job, groups);
    const struct words *files = &command_start(&command, groups, argc, argv)->operands;
    precise_setup();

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
    warn_of_unread_views(&job);
    warn_of_idle_options(&job, groups);
    const enum pipeline_state state =
        job_run(&job, (struct pipeline_ends){.input = -1, .output = -1, .first_hushed = MAX_STAGES},
                &fault);
    if (state == PIPELINE_DONE)
        return EXIT_SUCCESS;
    if (*fault.text && state != PIPELINE_CUT_OFF)
        complain("%s", fault.text);
    return state == PIPELINE_MISUSED ? EXIT_USAGE : EXIT_FAILURE;
}
