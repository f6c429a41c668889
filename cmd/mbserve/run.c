#include "cmd/mbserve/run.h"

#include "common/base/die.h"
#include "common/cli/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <string.h>
#include <sys/eventfd.h>

enum { CLIENT = MAX_STAGES, STOP, WATCHED };

static int stopping = -1, no_input = -1;

void run_setup(void)
{
    stopping = eventfd(0, EFD_CLOEXEC);
    no_input = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (stopping < 0 || no_input < 0)
        die("cannot start: %s", strerror(errno));
}

void run_stop_all(void)
{
    eventfd_write(stopping, 1);
}

/* Waits on the first MAX_STAGES entries. False, with the reply made, if there is no point any more.
 */
static bool wait_on(struct pollfd watched[WATCHED], int milliseconds, const struct request *request,
                    struct reply *reply)
{
    watched[CLIENT] = (struct pollfd){.fd = request->socket, .events = POLLRDHUP, .revents = 0};
    watched[STOP] = (struct pollfd){.fd = stopping, .events = POLLIN, .revents = 0};
    poll(watched, WATCHED, milliseconds);
    if (watched[STOP].revents)
        return reply_later(reply, 10, "the server is stopping");
    return !watched[CLIENT].revents || reply_error(reply, STATUS_GONE_AWAY, "the client has gone");
}

static bool await_turn(const struct turn *turn, const struct request *request, struct reply *reply)
{
    struct pollfd watched[WATCHED];
    for (int i = 0; i < MAX_STAGES; i++)
        watched[i] = (struct pollfd){.fd = i ? -1 : turn->bell, .events = POLLIN, .revents = 0};
    while (turn->bell >= 0 && !watched[0].revents)
        if (!wait_on(watched, -1, request, reply))
            return false;
    return true;
}

static bool await_end(struct pipeline *pipeline, double deadline, const struct request *request,
                      struct reply *reply)
{
    const double seconds = request->server->max_seconds;
    struct fault fault;
    enum pipeline_state state;
    while ((state = pipeline_check(pipeline, &fault)) == PIPELINE_RUNNING) {
        struct pollfd watched[WATCHED];
        const int left = (int)ceil((deadline - seconds_now()) * 1000);
        const int patience = pipeline_watch(pipeline, watched);
        if (left <= 0) {
            fault_set(&fault, "it took over %g seconds, this server's limit", seconds);
            reply_later(reply, (unsigned)ceil(seconds), fault.text);
        }
        if (left <= 0 || !wait_on(watched, patience < 0 ? left : patience, request, reply)) {
            pipeline_stop(pipeline);
            return false;
        }
    }
    return state == PIPELINE_DONE ||
           reply_error(reply, state == PIPELINE_MISUSED ? STATUS_BAD_REQUEST : STATUS_FAILED,
                       *fault.text ? fault.text : "a stage failed");
}

bool run_begin(struct run *run, const struct request *request, struct reply *reply)
{
    const struct server *server = request->server;
    *run = (struct run){.request = request, .reply = reply};
    if (!turn_ask(&run->turn, server->max_renders, server->max_queue))
        return reply_later(reply, 1, "the server is busy, and its queue is full");
    if (!await_turn(&run->turn, request, reply)) {
        run_end(run);
        return false;
    }
    run->deadline = seconds_now() + server->max_seconds;
    return true;
}

bool run_between(const struct run *run, struct pipeline *pipeline, int input, int output)
{
    struct fault fault;
    const struct pipeline_ends ends = {
        .input = input < 0 ? no_input : input, .output = output, .first_hushed = 0};
    return pipeline_start(pipeline, ends, &fault)
               ? await_end(pipeline, run->deadline, run->request, run->reply)
               : reply_error(run->reply, STATUS_FAILED, fault.text);
}

void run_end(struct run *run)
{
    turn_end(&run->turn);
}

/* The reply waits in a file, since its status is known only when the last stage has ended. */
bool run_pipeline(struct pipeline *pipeline, const struct request *request, struct reply *reply)
{
    struct run run;
    if (!open_scratch(&reply->file, reply) || !run_begin(&run, request, reply))
        return false;
    const bool done = run_between(&run, pipeline, -1, reply->file);
    run_end(&run);
    return done;
}
