#include "cmd/mbserve/run.h"

#include "cmd/mbserve/turns.h"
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

static bool await_end(struct pipeline *pipeline, const struct request *request, struct reply *reply)
{
    const double seconds = request->server->max_seconds, deadline = seconds_now() + seconds;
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

static bool run(struct pipeline *pipeline, int input, int output, const struct request *request,
                struct reply *reply)
{
    struct fault fault;
    const struct pipeline_ends ends = {.input = input, .output = output, .first_hushed = 0};
    return pipeline_start(pipeline, ends, &fault) ? await_end(pipeline, request, reply)
                                                  : reply_error(reply, STATUS_FAILED, fault.text);
}

bool run_between(struct pipeline *pipeline, int input, int output, const struct request *request,
                 struct reply *reply)
{
    struct turn turn;
    if (!turn_ask(&turn, request->server->max_renders, request->server->max_queue))
        return reply_later(reply, 1, "the server is busy, and its queue is full");
    const bool done = await_turn(&turn, request, reply) &&
                      run(pipeline, input < 0 ? no_input : input, output, request, reply);
    turn_end(&turn);
    return done;
}

/* The reply waits in a file, since its status is known only when the last stage has ended. */
bool run_pipeline(struct pipeline *pipeline, const struct request *request, struct reply *reply)
{
    return open_scratch(&reply->file, reply) &&
           run_between(pipeline, -1, reply->file, request, reply);
}
