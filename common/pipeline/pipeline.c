#include "common/pipeline/pipeline.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/system/programs.h"
#include "common/system/temporary.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* How our programs start to say what is wrong with the stream that they read. */
#define OF_INPUT ": standard input: "

/* How long a stage has to end in, before it is killed. */
#define GRACE_SECONDS 2.0

enum { SHELL_SIGNAL = 128, MESSAGE_BYTES = 32 << 10 };

int pipeline_stage_count(const struct pipeline *pipeline)
{
    int count = 0;
    while (count < MAX_STAGES && pipeline->stage[count].count)
        count++;
    return count;
}

char *pipeline_text(const struct pipeline *pipeline)
{
    struct buffer text = {0};
    for (int i = 0; i < pipeline_stage_count(pipeline); i++) {
        char *stage = words_join(&pipeline->stage[i]);
        buffer_format(&text, "%s%s", i ? " | " : "", stage);
        free(stage);
    }
    return buffer_take(&text);
}

/* Returns 0 or an error number. The user's command runs in a process group, to be ended whole. */
static int start_stage(struct pipeline *pipeline, int stage, const int descriptors[3])
{
    const bool custom = pipeline->custom[stage];
    char **arguments = pipeline->stage[stage].word;
    char *path = custom ? xstrdup("/bin/sh") : program_beside_us(arguments[0]);
    const struct spawn_plan plan = {.path = path,
                                    .arguments = arguments,
                                    .descriptors = descriptors,
                                    .descriptor_count = 3,
                                    .own_group = custom,
                                    .death_signal = custom ? SIGKILL : SIGTERM};
    const int error = child_start(&pipeline->child[stage], plan, &pipeline->bell) ? 0 : errno;
    free(path);
    return error;
}

static bool is_warning(const char *line)
{
    const char *mark = ": " WARNING_MARK;
    return !strncmp(line + strcspn(line, ":"), mark, strlen(mark));
}

/* Adds the lines that the hushed stages have said: either the warnings, or the others. */
static void read_messages(const struct pipeline *pipeline, bool warnings, struct words *lines)
{
    char said[MESSAGE_BYTES] = "", *rest;
    if (pipeline->messages < 0 || pread(pipeline->messages, said, sizeof said - 1, 0) <= 0)
        return;
    for (char *line = strtok_r(said, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
        if (is_warning(line) == warnings)
            words_add(lines, line);
}

static bool any_runs(const struct pipeline *pipeline)
{
    for (int i = 0; i < MAX_STAGES; i++)
        if (pipeline->child[i].id && !pipeline->child[i].ended)
            return true;
    return false;
}

/* The last goes first, so that it cannot take the end of another for the end of its input. */
static void signal_stages(const struct pipeline *pipeline, int ours, int custom)
{
    for (int i = MAX_STAGES; i--;)
        child_signal(&pipeline->child[i], pipeline->custom[i] ? custom : ours);
}

/* Our programs get `number`; SIGPIPE ends them with no word, for when the cause is another's.
 * With 0, for a pipeline that is done, what the user's command left in the background is spared. */
static void end_stages(struct pipeline *pipeline, int number)
{
    if (number) {
        signal_stages(pipeline, number, SIGTERM);
        const double deadline = seconds_now() + GRACE_SECONDS;
        for (double left; any_runs(pipeline) && (left = deadline - seconds_now()) > 0;) {
            bell_wait(&pipeline->bell, (int)(1000 * left) + 1);
            bell_silence(&pipeline->bell);
        }
        signal_stages(pipeline, SIGKILL, SIGKILL);
    }
    for (int i = 0; i < MAX_STAGES; i++) {
        child_release(&pipeline->child[i]);
        close_if_open(&pipeline->held[i]);
    }
    read_messages(pipeline, true, &pipeline->warnings);
    close_if_open(&pipeline->messages);
    bell_close(&pipeline->bell);
}

void pipeline_stop(struct pipeline *pipeline)
{
    end_stages(pipeline, SIGTERM);
}

bool pipeline_start(struct pipeline *pipeline, struct pipeline_ends ends, struct fault *fault)
{
    const int count = pipeline_stage_count(pipeline);
    for (int i = 0; i < MAX_STAGES; i++)
        pipeline->held[i] = -1;
    if (!bell_open(&pipeline->bell))
        return FAIL(fault, "cannot run %s: %s", pipeline->stage[0].word[0], strerror(errno));
    pipeline->messages = ends.first_hushed < count ? temporary_open_small() : -1;
    /* Else two stages that speak at once write over each other. */
    if (pipeline->messages >= 0)
        fcntl(pipeline->messages, F_SETFL, O_APPEND);

    int input = -1;
    for (int i = 0; i < count; i++) {
        int link[2] = {-1, -1};
        int error = i + 1 < count && !pipe_open(link) ? errno : 0;
        const bool hushed = i >= ends.first_hushed && !pipeline->custom[i];
        const int descriptors[] = {i ? input : ends.input, i + 1 < count ? link[1] : ends.output,
                                   hushed ? pipeline->messages : -1};
        if (!error)
            error = start_stage(pipeline, i, descriptors);
        close_if_open(&input);
        input = link[0];
        pipeline->held[i] = link[1];
        if (error) {
            end_stages(pipeline, SIGPIPE);
            close_if_open(&input);
            return FAIL(fault, "cannot run %s: %s", pipeline->stage[i].word[0], strerror(error));
        }
    }
    return true;
}

static bool has_failed(const struct child *child)
{
    return child->status || child->signal;
}

static bool lost_its_reader(const struct child *child)
{
    return child->signal == SIGPIPE || child->status == SHELL_SIGNAL + SIGPIPE;
}

static enum pipeline_state explain(const struct pipeline *pipeline, int stage, struct fault *fault)
{
    const struct child *child = &pipeline->child[stage];
    const bool custom = pipeline->custom[stage];
    const char *name = custom ? "the --color-with command" : pipeline->stage[stage].word[0];
    struct words said = {0};
    read_messages(pipeline, false, &said);
    const char *of_input = said.count ? strstr(said.word[0], OF_INPUT) : NULL;

    if (!has_failed(child))
        fault_set(fault, "%s stopped reading before the end of its input", name);
    else if (child->signal)
        fault_set(fault, "%s was ended by a signal: %s", name, strsignal(child->signal));
    else if (custom)
        fault_set(fault, "%s failed with status %d", name, child->status);
    else if (of_input && stage && pipeline->custom[stage - 1])
        fault_set(fault, "the output of the --color-with command is at fault: %s",
                  of_input + strlen(OF_INPUT));
    else
        fault_set(fault, "%s", said.count ? said.word[0] : "");
    words_free(&said);
    return !custom && child->status == EXIT_USAGE ? PIPELINE_MISUSED : PIPELINE_FAILED;
}

/* A stage that lost its reader is not the cause: that is the next stage, once it has ended. */
static enum pipeline_state judge(struct pipeline *pipeline, struct fault *fault)
{
    const int count = pipeline_stage_count(pipeline);
    const struct child *child = pipeline->child;

    /* Stages go on ending while we look, so all that follows goes by this one look. */
    bool ended[MAX_STAGES] = {0};
    for (int i = count; i--;)
        ended[i] = child[i].ended;

    for (int i = 0; i < count; i++)
        if (ended[i] && has_failed(&child[i]) && !lost_its_reader(&child[i]))
            return explain(pipeline, i, fault);
    for (int i = count; i--;) {
        if (!ended[i] || !has_failed(&child[i]))
            continue;
        fault_set(fault, "the output was closed");
        return i + 1 == count  ? PIPELINE_CUT_OFF
               : !ended[i + 1] ? PIPELINE_RUNNING
                               : explain(pipeline, i + 1, fault);
    }
    for (int i = 0; i < count; i++) {
        if (!ended[i])
            return PIPELINE_RUNNING;
        close_if_open(&pipeline->held[i]);
    }
    return PIPELINE_DONE;
}

enum pipeline_state pipeline_check(struct pipeline *pipeline, struct fault *fault)
{
    bell_silence(&pipeline->bell);
    const enum pipeline_state state = judge(pipeline, fault);
    if (state != PIPELINE_RUNNING)
        end_stages(pipeline, state == PIPELINE_DONE ? 0 : SIGPIPE);
    return state;
}

enum pipeline_state pipeline_wait(struct pipeline *pipeline, int interruption, struct fault *fault)
{
    enum pipeline_state state;
    while ((state = pipeline_check(pipeline, fault)) == PIPELINE_RUNNING) {
        struct pollfd watched[] = {{.fd = interruption, .events = POLLIN},
                                   {.fd = pipeline->bell.heard, .events = POLLIN}};
        if (poll(watched, LENGTH(watched), -1) > 0 && watched[0].revents) {
            pipeline_stop(pipeline);
            return PIPELINE_FAILED;
        }
    }
    return state;
}

void pipeline_free(struct pipeline *pipeline)
{
    for (int i = 0; i < MAX_STAGES; i++)
        words_free(&pipeline->stage[i]);
    words_free(&pipeline->warnings);
}
