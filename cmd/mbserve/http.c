#include "cmd/mbserve/http.h"

#include "cmd/mbserve/routes.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/math/precise.h"

#include <microhttpd.h>
#include <netdb.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LOGGED_BYTES = 400, STACK_BYTES = 1 << 20, REFUSALS_AT_ONCE = 16 };

static const struct {
    const char *path;
    route_function *answer;
} routes[] = {{"/mandelbrot", route_picture},
              {"/pipeline", route_pipeline},
              {"/find", route_find},
              {"/choices", route_choices}};

static struct MHD_Daemon *running;
static atomic_uint connections;

/* What is known of a request from its first line on. */
struct visit {
    char *target; /* as it was sent, for the log */
    double start;
    bool begun, has_zero_byte;
    struct request request;
};

static void *on_first_line(void *unused, const char *target, struct MHD_Connection *connection)
{
    (void)unused, (void)connection;
    struct visit *visit = xcalloc(1, sizeof *visit);
    visit->target = xstrndup(target, strnlen(target, LOGGED_BYTES));
    visit->has_zero_byte = strstr(target, "%00");
    visit->start = seconds_now();
    return visit;
}

static void on_end(void *unused, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode why)
{
    (void)unused, (void)connection, (void)why;
    struct visit *visit = *state;
    if (visit) {
        words_free(&visit->request.query);
        free(visit->target);
        free(visit);
    }
    *state = NULL;
}

static void on_connection(void *server, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode what)
{
    (void)connection;
    if (what == MHD_CONNECTION_NOTIFY_CLOSED)
        connections -= !*state;
    else if (connections < ((const struct server *)server)->max_connections)
        connections++;
    else
        *state = &connections; /* marks one that is only there to be refused */
}

static enum MHD_Result on_parameter(void *query, enum MHD_ValueKind kind, const char *name,
                                    const char *value)
{
    (void)kind;
    if (*name || value)
        words_add_option(query, name, value ? value : "");
    return MHD_YES;
}

static void answer(const struct visit *visit, const char *method, bool surplus, struct reply *reply)
{
    route_function *route = route_page;
    for (size_t i = 0; i < LENGTH(routes); i++)
        if (!strcmp(visit->request.path, routes[i].path))
            route = routes[i].answer;

    if (surplus) {
        reply_later(reply, 1, "the server has too many connections");
        words_add_option(&reply->headers, "Connection", "close");
    } else if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0) {
        reply_error(reply, STATUS_BAD_METHOD, "only GET and HEAD are answered");
        words_add_option(&reply->headers, "Allow", "GET, HEAD");
    } else if (visit->has_zero_byte) {
        reply_error(reply, STATUS_BAD_REQUEST, "the address holds a zero byte");
    } else {
        route(&visit->request, reply);
    }
    /* This thread may end with its connection, and MPFR's memory would stay behind. */
    mpfr_free_cache2(MPFR_FREE_LOCAL_CACHE);
}

static void log_visit(struct MHD_Connection *connection, const struct visit *visit,
                      const char *method, enum status status, off_t size)
{
    char when[32], host[NI_MAXHOST] = "-";
    struct tm parts;
    strftime(when, sizeof when, "%FT%TZ", gmtime_r(&(time_t){time(NULL)}, &parts));
    getnameinfo(
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr,
        sizeof(struct sockaddr_in6), host, sizeof host, NULL, 0, NI_NUMERICHOST);
    complain("%s %s %.10s %s %d %lld %.3f", when, host, method, visit->target, (int)status,
             (long long)size, seconds_now() - visit->start);
}

static enum MHD_Result send_reply(struct MHD_Connection *connection, struct reply *reply,
                                  off_t size)
{
    struct MHD_Response *response =
        reply->file >= 0 ? MHD_create_response_from_fd64((uint64_t)size, reply->file)
                         : MHD_create_response_from_buffer((size_t)size, reply->text.data,
                                                           MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    reply->file = -1;
    words_add_option(&reply->headers, "Content-Type", reply->media_type);
    words_add_option(&reply->headers, "X-Content-Type-Options", "nosniff");
    words_add_option(&reply->headers, "Content-Security-Policy",
                     "default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'");
    for (size_t i = 0; i < reply->headers.count; i += 2)
        MHD_add_response_header(response, reply->headers.word[i], reply->headers.word[i + 1]);
    const enum MHD_Result result = MHD_queue_response(connection, reply->status, response);
    MHD_destroy_response(response);
    return result;
}

static enum MHD_Result on_request(void *server, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *body,
                                  size_t *body_size, void **state)
{
    (void)version, (void)body;
    struct visit *visit = *state;
    /* A reply to the first call would close the connection. One that sends a body is closed. */
    if (!visit->begun && (!strcmp(method, "GET") || !strcmp(method, "HEAD"))) {
        visit->begun = true;
        return MHD_YES;
    }
    if (*body_size)
        return MHD_NO;

    visit->request = (struct request){
        .server = server,
        .path = path,
        .known_tags = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "If-None-Match"),
        .socket =
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd};
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, on_parameter,
                              &visit->request.query);

    struct reply reply = {.file = -1};
    reply_clear(&reply);
    answer(visit, method,
           MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context,
           &reply);
    const off_t size = reply.file >= 0 ? lseek(reply.file, 0, SEEK_END) : (off_t)reply.text.length;
    log_visit(connection, visit, method, reply.status, size);
    const enum MHD_Result result =
        reply.status == STATUS_GONE_AWAY ? MHD_NO : send_reply(connection, &reply, size);
    reply_clear(&reply);
    return result;
}

void http_start(struct server *server, int listener)
{
    const size_t head_bytes = (32 << 10) + 16 * (size_t)server->max_digits;
    running = MHD_start_daemon(
        MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL,
        on_request, server, MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT,
        server->max_connections + REFUSALS_AT_ONCE, MHD_OPTION_CONNECTION_TIMEOUT, server->max_idle,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, head_bytes, MHD_OPTION_THREAD_STACK_SIZE,
        (size_t)STACK_BYTES, MHD_OPTION_URI_LOG_CALLBACK, on_first_line, NULL,
        MHD_OPTION_NOTIFY_COMPLETED, on_end, NULL, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
        server, MHD_OPTION_END);
    if (!running)
        die("libmicrohttpd could not start");
}

void http_stop(void)
{
    MHD_stop_daemon(running);
}
