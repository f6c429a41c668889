/* /import: what mbimport prints for the body of the request. */
#include "cmd/mbserve/route/routes.h"
#include "cmd/mbserve/run.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define SOURCE "standard input: "

/* A refusal is the file's fault, and mbimport still prints the views that it could read. */
static void pass_on_refusal(int views, struct reply *reply)
{
    struct fault fault;
    const char *said = reply->text.data, *source = strstr(said, SOURCE);
    const char *cause = source ? source + strlen(SOURCE) : said;
    fault_set(&fault, "%.*s", (int)strcspn(cause, "\n"), cause);
    if (lseek(views, 0, SEEK_END) > 0) {
        reply_clear(reply);
        words_add_option(&reply->headers, "X-Refused", fault.text);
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
    const int end = pipeline.process[0].status;
    if (reply->status == STATUS_FAILED && WIFEXITED(end) && WEXITSTATUS(end) == EXIT_FAILURE)
        pass_on_refusal(views, reply);
    if (reply->status == STATUS_OK)
        reply->file = views;
    else
        close(views);
    pipeline_free(&pipeline);
}
