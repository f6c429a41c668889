#include "cmd/mbserve/render/run.h"

#include "common/base/die.h"
#include "common/cli/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>

static int stopping = -1, no_input = -1;

void run_setup(int stop)
{
    stopping = stop;
    no_input = open("/dev/null", O_RDONLY | O_CLOEXEC);
    if (no_input < 0)
        die("cannot start: %s", strerror(errno));
}

/* A socket is readable when its client has left, and also when the client has sent its next request
 * ahead. The end cannot be seen behind that request, so such a client is no longer watched. */
static bool has_left(int *socket)
{
    char next;
    const ssize_t count = recv(*socket, &next, 1, MSG_PEEK);
    if (count > 0)
        *socket = -1;
    return count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
}

/* Waits for the bell. False, with the reply made, if there is no point in waiting any more. */
static bool wait_for(struct run *run, const struct bell *bell, int milliseconds)
{
    enum { BELL, CLIENT, STOP, WATCHED };
    struct pollfd watched[WATCHED] = {[BELL] = {.fd = bell->heard, .events = POLLIN},
                                      [CLIENT] = {.fd = run->client, .events = POLLIN},
                                      [STOP] = {.fd = stopping, .events = POLLIN}};
    poll(watched, WATCHED, milliseconds);
    if (watched[STOP].revents)
        return reply_later(run->reply, 10, "the server is stopping");
    if (watched[CLIENT].revents && has_left(&run->client))
        return reply_error(run->reply, STATUS_GONE_AWAY, "the client has gone");
    return true;
}

static bool await_turn(struct run *run)
{
    const struct bell *bell = &run->turn.bell;
    while (bell->heard >= 0 && !bell_wait(bell, 0))
        if (!wait_for(run, bell, -1))
            return false;
    return true;
}

static bool await_end(struct run *run, struct pipeline *pipeline)
{
    const double seconds = run->request->server->max_seconds;
    struct fault fault;
    enum pipeline_state state;
    while ((state = pipeline_check(pipeline, &fault)) == PIPELINE_RUNNING) {
        const int left = (int)ceil((run->deadline - seconds_now()) * 1000);
        if (left <= 0) {
            fault_set(&fault, "it took over %g seconds, this server's limit", seconds);
            reply_later(run->reply, (unsigned)ceil(seconds), fault.text);
        }
        if (left <= 0 || !wait_for(run, &pipeline->bell, left)) {
            pipeline_stop(pipeline);
            return false;
        }
    }
    return state == PIPELINE_DONE ||
           reply_error(run->reply, state == PIPELINE_MISUSED ? STATUS_BAD_REQUEST : STATUS_FAILED,
                       *fault.text ? fault.text : "a stage failed");
}

bool run_begin(struct run *run, const struct request *request, struct reply *reply)
{
    const struct server *server = request->server;
    *run = (struct run){.request = request, .reply = reply, .client = request->socket};
    if (!turn_ask(&run->turn, server->max_renders, server->max_queue))
        return reply_later(reply, 1, "the server is busy, and its queue is full");
    if (!await_turn(run)) {
        run_end(run);
        return false;
    }
    run->deadline = seconds_now() + server->max_seconds;
    return true;
}

bool run_between(struct run *run, struct pipeline *pipeline, int input, int output)
{
    struct fault fault;
    const struct pipeline_ends ends = {
        .input = input < 0 ? no_input : input, .output = output, .first_hushed = 0};
    return pipeline_start(pipeline, ends, &fault)
               ? await_end(run, pipeline)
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
