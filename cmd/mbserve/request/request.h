/* A request, and the reply that a route makes to it. Nothing here knows of HTTP's wire format. */
#pragma once

#include "cmd/mbserve/request/server.h"
#include "common/base/buffer.h"
#include "common/text/words.h"

enum status {
    STATUS_OK = 200,
    STATUS_NOT_MODIFIED = 304,
    STATUS_BAD_REQUEST = 400,
    STATUS_FORBIDDEN = 403,
    STATUS_NOT_FOUND = 404,
    STATUS_BAD_METHOD = 405,
    STATUS_TOO_LARGE = 413,
    STATUS_GONE_AWAY = 499, /* only for the log */
    STATUS_FAILED = 500,
    STATUS_UNAVAILABLE = 503,
};

/* What the headers of those names say of where a request is from; NULL for each that is absent. */
struct sender {
    const char *host, *origin, *referer, *fetch_site;
};

struct request {
    const struct server *server;
    const char *path;
    struct words query;     /* names and values in turn */
    const char *known_tags; /* from If-None-Match, or NULL */
    int socket;             /* to see the client leave, or -1 */
    int body;               /* a file that holds what was posted, or -1 */
    struct sender sender;
    bool head; /* the body will not be sent */
};

struct reply {
    enum status status;
    const char *media_type;
    struct words headers; /* names and values in turn */
    int file;             /* holds the body, or is -1 */
    struct buffer text;   /* the body otherwise */
};

/* Makes the reply an error, with the cause as a line of plain text. Returns false. */
bool reply_error(struct reply *reply, enum status status, const char *cause);

/* The same for a limit that will have passed in that many seconds. */
bool reply_later(struct reply *reply, unsigned seconds, const char *cause);

/* Sets *file to a temporary file; or to -1, makes the reply an error, and is false. */
bool open_scratch(int *file, struct reply *reply);

/* Gives the reply an ETag. */
void reply_tag(struct reply *reply, uint64_t tag);

/* The same; and if the client has that one, makes it a 304 and returns true. */
bool reply_is_known(struct reply *reply, const struct request *request, uint64_t tag);

/* Leaves an empty reply, with the status OK. */
void reply_clear(struct reply *reply);
