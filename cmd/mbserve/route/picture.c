/* /mandelbrot, and /pipeline, which says how the shell would make the same picture. */
#include "cmd/mbserve/render/query.h"
#include "cmd/mbserve/render/run.h"
#include "cmd/mbserve/render/saving.h"
#include "cmd/mbserve/request/origin.h"
#include "cmd/mbserve/route/routes.h"
#include "common/base/alloc.h"
#include "common/base/hash.h"

#include <inttypes.h>
#include <string.h>
#include <unistd.h>

static uint64_t tag_of_plan(const struct pipeline *pipeline, const struct server *server)
{
    char *plan = pipeline_text(pipeline);
    replace_text(&plan,
                 xformat("%s %" PRIu64 " %s", MBTOOLS_VERSION, server->max_iterations, plan));
    const uint64_t tag = hash_bytes(HASH_START, plan, strlen(plan));
    free(plan);
    return tag;
}

static uint64_t tag_of_file(int file)
{
    char block[1 << 14];
    uint64_t tag = HASH_START;
    for (ssize_t size, at = 0; (size = pread(file, block, sizeof block, at)) > 0; at += size)
        tag = hash_bytes(tag, block, (size_t)size);
    return tag;
}

static void draw_and_save(const struct query *query, struct pipeline *pipeline, uint64_t tag,
                          const struct request *request, struct reply *reply)
{
    const struct server *server = request->server;
    struct fault fault;
    if (server->save_dir && !origin_is_own(request, &fault)) {
        fault_prefix(&fault, "save: refused to other sites");
        reply_error(reply, STATUS_FORBIDDEN, fault.text);
        return;
    }
    const char *unsaved = !server->save_dir ? "no; not saved, as the server has no --save-dir"
                          : request->head   ? "no; HEAD never saves"
                                            : NULL;
    char *name = render_request_name(&query->render, &query->view);
    replace_text(&name,
                 xformat("%s_%08" PRIx32 ".%s", name, (uint32_t)tag, query->type->other_name));
    words_add_option(&reply->headers, "Cache-Control", "no-store");
    words_add_option(&reply->headers, "X-Saved", unsaved ? unsaved : name);
    if ((unsaved || saving_has_room(server, name, reply)) &&
        run_pipeline(pipeline, request, reply) && (unsaved || saving_keep(server, name, reply)))
        reply_tag(reply, server->color_with ? tag_of_file(reply->file) : tag);
    free(name);
}

/* Our stages always give the same picture, but a user's may have been edited since. */
static void draw(struct pipeline *pipeline, uint64_t tag, const struct request *request,
                 struct reply *reply)
{
    const bool custom = request->server->color_with;
    words_add_option(&reply->headers, "Cache-Control",
                     custom ? "no-cache" : "public, max-age=86400");
    if (!custom && reply_is_known(reply, request, tag))
        return;
    if (run_pipeline(pipeline, request, reply) && custom)
        reply_is_known(reply, request, tag_of_file(reply->file));
}

static bool plan(struct query *query, enum query_kind kind, struct pipeline *pipeline,
                 const struct request *request, struct reply *reply)
{
    struct fault fault;
    *pipeline = (struct pipeline){0};
    if (!query_read(query, kind, &request->query, request->server, &fault))
        return reply_error(reply, STATUS_BAD_REQUEST, fault.text);
    render_request_plan(&query->render, request->server->color_with, pipeline);
    return true;
}

void route_picture(const struct request *request, struct reply *reply)
{
    struct query query;
    struct pipeline pipeline;
    if (plan(&query, QUERY_PICTURE, &pipeline, request, reply)) {
        const uint64_t tag = tag_of_plan(&pipeline, request->server);
        words_add_all(&pipeline.stage[STAGE_COMPUTE], &query.steering);
        reply->media_type = query.type->media_type;
        if (query.save)
            draw_and_save(&query, &pipeline, tag, request, reply);
        else
            draw(&pipeline, tag, request, reply);
    }
    pipeline_free(&pipeline);
    query_free(&query);
}

void route_pipeline(const struct request *request, struct reply *reply)
{
    struct query query;
    struct pipeline pipeline;
    if (plan(&query, QUERY_WORDS, &pipeline, request, reply)) {
        char *text = pipeline_text(&pipeline);
        buffer_format(&reply->text, "%s > mandelbrot.%s\n", text, query.type->other_name);
        words_add_option(&reply->headers, "Cache-Control", "no-cache");
        free(text);
    }
    pipeline_free(&pipeline);
    query_free(&query);
}
