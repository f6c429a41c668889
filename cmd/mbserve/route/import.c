/* /import: what mbimport prints for the body of the request. */
#include "cmd/mbserve/render/run.h"
#include "cmd/mbserve/route/routes.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define SOURCE "standard input: "

/* A header holds only ASCII, so other bytes are percent-encoded, as in an address. */
static void add_encoded_header(struct reply *reply, const char *name, const char *text)
{
    struct buffer encoded = {0};
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        buffer_format(&encoded, *at > '~' || *at == '%' ? "%%%02X" : "%c", *at);
    char *value = buffer_take(&encoded);
    words_add_option(&reply->headers, name, value);
    free(value);
}

/* A refusal is the file's fault, and mbimport still prints the views that it could read. */
static void pass_on_refusal(int views, struct reply *reply)
{
    struct fault fault;
    const char *said = reply->text.data, *source = strstr(said, SOURCE);
    const char *cause = source ? source + strlen(SOURCE) : said;
    fault_set(&fault, "%.*s", (int)strcspn(cause, "\n"), cause);
    if (lseek(views, 0, SEEK_END) > 0) {
        reply_clear(reply);
        add_encoded_header(reply, "X-Refused", fault.text);
    } else {
        reply_error(reply, STATUS_BAD_REQUEST, fault.text);
    }
}

void route_import(const struct request *request, struct reply *reply)
{
    int views;
    if (request->query.count) {
        reply_error(reply, STATUS_BAD_REQUEST, "there are no parameters; post the file itself");
        return;
    }
    if (!open_scratch(&views, reply))
        return;
    struct pipeline pipeline = {0};
    words_add(pipeline.stage, "mbimport");
    struct run run;
    if (run_begin(&run, request, reply)) {
        run_between(&run, &pipeline, request->body, views);
        run_end(&run);
    }
    if (reply->status == STATUS_FAILED && pipeline.child[0].status == EXIT_FAILURE)
        pass_on_refusal(views, reply);
    if (reply->status == STATUS_OK)
        reply->file = views;
    else
        close(views);
    pipeline_free(&pipeline);
}
