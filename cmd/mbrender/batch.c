#include "cmd/mbrender/batch.h"

#include "cmd/mbrender/import.h"
#include "cmd/mbrender/run.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/command.h"
#include "common/text/text.h"

#include <fcntl.h>
#include <search.h>
#include <string.h>
#include <unistd.h>

struct batch {
    char *const *arguments;
    int no_input;  /* for the stages, as ours may be the batch itself */
    void *written; /* a tree of the files made so far */
    void *warned;  /* and of the warnings given */
};

static int by_name(const void *a, const void *b)
{
    return strcmp(a, b);
}

/* POSIX promises that a node, and so the root, starts with a pointer to its key. */
static void free_tree(void **root)
{
    while (*root) {
        char *name = *(char **)*root;
        tdelete(name, root, by_name);
        free(name);
    }
}

static bool is_stream(const char *path)
{
    return !strcmp(path, "-") || !strncmp(path, "/dev/", strlen("/dev/"));
}

/* Returns, to free, the one name that all the ways to name a file come to. */
static char *true_name(const char *path)
{
    char *name = realpath(path, NULL);
    return name ? name : xstrdup(path);
}

static bool is_unwritten(const struct batch *batch, const char *path, struct fault *fault)
{
    char *name = true_name(path);
    const bool written = tfind(name, &batch->written, by_name);
    free(name);
    return !written || FAIL(fault,
                            "an earlier line wrote %.200s; name each with -o or {view}, or "
                            "use --views for numbered frames",
                            path);
}

static bool read_job(struct job *job, const struct option_group *groups, const struct words *words,
                     char *const *arguments, struct fault *fault)
{
    if (!options_parse_line(groups, words, fault))
        return false;
    if (job->batch)
        return FAIL(fault, "a batch cannot hold --batch");

    /* One name for all would make each picture replace the last. */
    const char *own_output = job->output;
    struct words files = {0};
    const bool valid = options_parse(groups, arguments, &files, fault) &&
                       (!files.count || job_import(job, files.word[0], fault));
    words_free(&files);
    job->output = own_output ? own_output : job->output;
    return valid && job_plan(job, fault);
}

/* An option of the command line would else be warned of for every line. */
static void pass_on_warnings(struct batch *batch, const struct words *warnings,
                             const struct text *text)
{
    for (size_t i = 0; i < warnings->count; i++)
        if (!tfind(warnings->word[i], &batch->warned, by_name)) {
            tsearch(xstrdup(warnings->word[i]), &batch->warned, by_name);
            warning("%s: line %lu: %s", text->name, text->line_number,
                    strstr(warnings->word[i], WARNING_MARK) + strlen(WARNING_MARK));
        }
}

static bool run_line(struct batch *batch, const struct text *text, const char *line,
                     struct fault *fault)
{
    struct job job;
    struct option_group groups[JOB_GROUPS + 2] = {0};
    job_start(&job, groups);
    groups[JOB_GROUPS] = command_usual_options();

    struct words words = {0};
    bool done =
        words_split(&words, line, fault) && read_job(&job, groups, &words, batch->arguments, fault);
    done = done && is_unwritten(batch, job.path, fault);
    done = done && job_run(&job,
                           (struct pipeline_ends){
                               .input = batch->no_input, .output = -1, .first_hushed = STAGE_COLOR},
                           fault) == PIPELINE_DONE;
    if (done && !is_stream(job.path))
        tsearch(true_name(job.path), &batch->written, by_name);
    pass_on_warnings(batch, &job.pipeline.warnings, text);
    job_free(&job);
    words_free(&words);
    return done;
}

bool batch_run(const char *path, char *const *arguments)
{
    struct text text;
    struct fault fault;
    if (!text_open(&text, path, &fault))
        die("%s", fault.text);

    struct batch batch = {.arguments = arguments,
                          .no_input = open("/dev/null", O_RDONLY | O_CLOEXEC)};
    unsigned long lines = 0, failures = 0;
    for (const char *line; (line = text_line(&text, &fault));) {
        if (line_is_blank(line))
            continue;
        lines++;
        if (run_line(&batch, &text, line, &fault))
            continue;
        failures++;
        complain("%s: line %lu: %s", text.name, text.line_number,
                 *fault.text ? fault.text : "no picture was made");
    }
    if (text.failed)
        die("%s", fault.text);
    if (!lines)
        die("%s holds no line of options", text.name);
    free_tree(&batch.written);
    free_tree(&batch.warned);
    close(batch.no_input);
    text_close(&text);
    return !failures;
}
