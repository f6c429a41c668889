#include "cmd/mbserve/http/http.h"

#include "cmd/mbserve/http/deadlines.h"
#include "cmd/mbserve/http/upload.h"
#include "cmd/mbserve/request/origin.h"
#include "cmd/mbserve/route/routes.h"
#include "common/base/alloc.h"
#include "common/base/die.h"
#include "common/cli/progress.h"
#include "common/math/precise.h"

#include <math.h>
#include <microhttpd.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { LOGGED_BYTES = 400, STACK_BYTES = 1 << 20, REFUSALS_AT_ONCE = 16 };

static const struct route {
    const char *path;
    route_function *answer;
    bool posted; /* it answers POST, in place of GET and HEAD */
} routes[] = {
    {.path = "/mandelbrot", .answer = route_picture},
    {.path = "/pipeline", .answer = route_pipeline},
    {.path = "/looks", .answer = route_looks},
    {.path = "/film", .answer = route_film},
    {.path = "/find", .answer = route_find},
    {.path = "/import", .answer = route_import, .posted = true},
    {.path = "/parameters", .answer = route_parameters},
    {.path = "/choices", .answer = route_choices},
    {.path = NULL, .answer = route_page},
};

static struct MHD_Daemon *running;
static atomic_uint connections;

/* What is known of a connection. */
struct client {
    bool surplus; /* it is only there to be refused */
    struct deadline *deadline;
};

/* What is known of a request from its first line on. */
struct visit {
    char *target;    /* as it was sent, for the log */
    char *authority; /* of a target in absolute form */
    double start;
    bool begun, has_zero_byte, has_bad_host;
    const struct route *route;
    struct upload upload;
    struct request request;
};

static struct client *client_of(struct MHD_Connection *connection)
{
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

static int socket_of(struct MHD_Connection *connection)
{
    return MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
}

static void *on_first_line(void *unused, const char *target, struct MHD_Connection *connection)
{
    (void)unused, (void)connection;
    struct visit *visit = xcalloc(1, sizeof *visit);
    visit->target = xstrndup(target, strnlen(target, LOGGED_BYTES));
    visit->has_zero_byte = strstr(target, "%00");
    visit->start = seconds_now();
    visit->upload.file = -1;
    return visit;
}

static void on_end(void *server, struct MHD_Connection *connection, void **state,
                   enum MHD_RequestTerminationCode why)
{
    if (why == MHD_REQUEST_TERMINATED_COMPLETED_OK)
        deadline_set(client_of(connection)->deadline, ((const struct server *)server)->max_idle);
    struct visit *visit = *state;
    if (visit) {
        words_free(&visit->request.query);
        upload_close(&visit->upload);
        free(visit->target);
        free(visit->authority);
        free(visit);
    }
    *state = NULL;
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode what)
{
    const struct server *server = context;
    struct client *client = *state;
    if (what == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = client = xmalloc(sizeof *client);
        *client = (struct client){.surplus = connections >= server->max_connections,
                                  .deadline = deadline_open(socket_of(connection))};
        connections += !client->surplus;
        deadline_set(client->deadline, server->max_idle);
    } else {
        connections -= !client->surplus;
        deadline_close(client->deadline);
        free(client);
    }
}

static enum MHD_Result on_header(void *hosts, enum MHD_ValueKind kind, const char *name,
                                 const char *value)
{
    (void)kind, (void)value;
    *(unsigned *)hosts += !strcasecmp(name, "Host");
    return MHD_YES;
}

static const char *header_of(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

/* RFC 9112, 3.2: there is one Host, and a target in absolute form overrules it. */
static void read_sender(struct visit *visit, struct MHD_Connection *connection, const char *version)
{
    struct request *request = &visit->request;
    request->sender = (struct sender){.host = header_of(connection, "Host"),
                                      .origin = header_of(connection, "Origin"),
                                      .referer = header_of(connection, "Referer"),
                                      .fetch_site = header_of(connection, "Sec-Fetch-Site")};
    unsigned hosts = 0;
    MHD_get_connection_values(connection, MHD_HEADER_KIND, on_header, &hosts);
    visit->has_bad_host = hosts > 1 || (!hosts && strcmp(version, MHD_HTTP_VERSION_1_0) != 0);

    size_t length;
    const char *authority = url_authority(request->path, &length);
    if (authority) {
        request->sender.host = visit->authority = xstrndup(authority, length);
        request->path = authority[length] ? authority + length : "/";
        visit->has_bad_host |= !length || strchr(visit->authority, '@');
    }
}

static enum MHD_Result on_parameter(void *query, enum MHD_ValueKind kind, const char *name,
                                    const char *value)
{
    (void)kind;
    if (*name || value)
        words_add_option(query, name, value ? value : "");
    return MHD_YES;
}

static bool allows(const struct route *route, const char *method)
{
    return route->posted ? !strcmp(method, "POST")
                         : !strcmp(method, "GET") || !strcmp(method, "HEAD");
}

static void answer(const struct visit *visit, const char *method, bool surplus, struct reply *reply)
{
    const struct route *route = visit->route;
    if (surplus) {
        reply_later(reply, 1, "the server has too many connections");
        words_add_option(&reply->headers, "Connection", "close");
    } else if (!allows(route, method)) {
        reply_error(reply, STATUS_BAD_METHOD,
                    route->posted ? "only POST is answered" : "only GET and HEAD are answered");
        words_add_option(&reply->headers, "Allow", route->posted ? "POST" : "GET, HEAD");
    } else if (visit->has_zero_byte) {
        reply_error(reply, STATUS_BAD_REQUEST, "the address holds a zero byte");
    } else if (visit->has_bad_host) {
        reply_error(reply, STATUS_BAD_REQUEST, "a request must name one host, with Host");
    } else if (!route->posted || upload_finish(&visit->upload, reply)) {
        route->answer(&visit->request, reply);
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
    const struct sockaddr *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    const socklen_t client_size =
        client->sa_family == AF_INET ? sizeof(struct sockaddr_in) : sizeof(struct sockaddr_in6);
    getnameinfo(client, client_size, host, sizeof host, NULL, 0, NI_NUMERICHOST);
    complain("%s %s %.10s %s %d %lld %.3f", when, host, method, visit->target, (int)status,
             (long long)size, seconds_now() - visit->start);
}

static ssize_t no_body(void *unused, uint64_t at, char *block, size_t size)
{
    (void)unused, (void)at, (void)block, (void)size;
    return MHD_CONTENT_READER_END_OF_STREAM;
}

/* A 304 may state only the length that the body would have (RFC 9110, 8.6), and of a picture that
 * was not drawn that is unknown. The library then states none, but closes the connection. */
static struct MHD_Response *response_of(const struct reply *reply, off_t size)
{
    if (reply->file >= 0)
        return MHD_create_response_from_fd64((uint64_t)size, reply->file);
    if (size || reply->status != STATUS_NOT_MODIFIED)
        return MHD_create_response_from_buffer((size_t)size, reply->text.data,
                                               MHD_RESPMEM_MUST_COPY);
    struct MHD_Response *response =
        MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, 1, no_body, NULL, NULL);
    if (response)
        MHD_set_response_options(response, MHD_RF_HTTP_VERSION_1_0_ONLY, MHD_RO_END);
    return response;
}

static enum MHD_Result send_reply(struct MHD_Connection *connection, struct reply *reply,
                                  off_t size)
{
    struct MHD_Response *response = response_of(reply, size);
    if (!response)
        return MHD_NO;
    reply->file = -1;
    if (reply->status != STATUS_NOT_MODIFIED)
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

/* Reads the head of a request. False if it is to be refused without waiting for its body. */
static bool begin(struct visit *visit, struct MHD_Connection *connection, const char *method,
                  const char *version)
{
    struct request *request = &visit->request;
    request->known_tags = header_of(connection, "If-None-Match");
    request->socket = socket_of(connection);
    request->head = !strcmp(method, "HEAD");
    read_sender(visit, connection, version);
    MHD_get_connection_values(connection, MHD_GET_ARGUMENT_KIND, on_parameter, &request->query);
    for (visit->route = routes; visit->route->path; visit->route++)
        if (!strcmp(request->path, visit->route->path))
            break;
    visit->begun = true;
    if (!allows(visit->route, method))
        return false;
    if (!visit->route->posted)
        return true;
    const bool wanted =
        !client_of(connection)->surplus && upload_open(&visit->upload, request->server->max_upload,
                                                       header_of(connection, "Content-Length"));
    request->body = visit->upload.file;
    return wanted;
}

static enum MHD_Result on_request(void *server, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *body,
                                  size_t *body_size, void **state)
{
    struct visit *visit = *state;
    /* A reply to the first call closes the connection. */
    if (!visit->begun) {
        visit->request = (struct request){.server = server, .path = path, .body = -1};
        if (begin(visit, connection, method, version))
            return MHD_YES;
    }
    if (*body_size) {
        if (!visit->route->posted)
            return MHD_NO;
        upload_add(&visit->upload, body, *body_size);
        *body_size = 0;
        return MHD_YES;
    }

    const struct client *client = client_of(connection);
    deadline_set(client->deadline, INFINITY);
    struct reply reply = {.file = -1};
    reply_clear(&reply);
    answer(visit, method, client->surplus, &reply);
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
        MHD_OPTION_NOTIFY_COMPLETED, on_end, server, MHD_OPTION_NOTIFY_CONNECTION, on_connection,
        server, MHD_OPTION_END);
    if (!running)
        die("libmicrohttpd could not start");
}

void http_stop(void)
{
    MHD_stop_daemon(running);
}
