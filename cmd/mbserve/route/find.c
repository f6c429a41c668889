/* /find: what mbfind prints for a view. */
#include "cmd/mbserve/render/query.h"
#include "cmd/mbserve/render/run.h"
#include "cmd/mbserve/route/routes.h"

#include <string.h>

static void find(const struct query *query, const struct request *request, struct reply *reply)
{
    struct pipeline pipeline = {0};
    words_add(pipeline.stage, "mbfind");
    words_add_all(pipeline.stage, &query->render.given[STAGE_COMPUTE]);
    words_add_number(pipeline.stage, "-n", query->count);
    words_add_option(&reply->headers, "Cache-Control", "no-cache");
    if (!run_pipeline(&pipeline, request, reply) && strstr(reply->text.data, "found no"))
        reply->status = STATUS_NOT_FOUND;
    pipeline_free(&pipeline);
}

void route_find(const struct request *request, struct reply *reply)
{
    struct query query;
    struct fault fault;
    if (query_read(&query, QUERY_FIND, &request->query, request->server, &fault))
        find(&query, request, reply);
    else
        reply_error(reply, STATUS_BAD_REQUEST, fault.text);
    query_free(&query);
}
