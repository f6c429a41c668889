/* /looks: a picture in every look, from one field. */
#include "common/color/looks.h"
#include "cmd/mbserve/render/query.h"
#include "cmd/mbserve/render/run.h"
#include "cmd/mbserve/route/routes.h"

#include <stdio.h>
#include <unistd.h>

#define BOUNDARY "mbtools-look-4f1c9a07d2e85b36"

static bool compute(const struct query *query, int field, struct run *run)
{
    struct pipeline pipeline = {0};
    words_add(pipeline.stage, "mbcompute");
    words_add_all(pipeline.stage, &query->render.given[STAGE_COMPUTE]);
    words_add_all(pipeline.stage, &query->steering);
    words_add_option(pipeline.stage, "--channels", "all");
    const bool done = run_between(run, &pipeline, -1, field);
    pipeline_free(&pipeline);
    return done;
}

static bool was_written(int count, struct reply *reply)
{
    return count >= 0 || reply_error(reply, STATUS_FAILED, "cannot write a temporary file");
}

/* `look` is NULL for none. */
static bool add_part(const struct query *query, const char *look, int field, struct run *run)
{
    struct reply *reply = run->reply;
    struct render_request render = query->render;
    struct words *colors = &render.given[STAGE_COLOR];
    *colors = (struct words){0};
    if (look)
        words_add_option(colors, "--look", look);
    words_add_all(colors, &query->render.given[STAGE_COLOR]);
    struct pipeline whole, rest = {0};
    render_request_plan(&render, run->request->server->color_with, &whole);
    for (int i = STAGE_COLOR; i < STAGES; i++) {
        words_add_all(&rest.stage[i - STAGE_COLOR], &whole.stage[i]);
        rest.custom[i - STAGE_COLOR] = whole.custom[i];
    }

    const char *name = look ? look : "none";
    lseek(field, 0, SEEK_SET);
    const bool done =
        was_written(dprintf(reply->file,
                            "\r\nContent-Disposition: form-data; name=\"%s\"; filename=\"%s.%s\""
                            "\r\nContent-Type: %s\r\n\r\n",
                            name, name, query->type->other_name, query->type->media_type),
                    reply) &&
        run_between(run, &rest, field, reply->file) &&
        was_written(dprintf(reply->file, "\r\n--" BOUNDARY), reply);
    pipeline_free(&rest);
    pipeline_free(&whole);
    words_free(colors);
    return done;
}

static void draw(const struct query *query, struct run *run)
{
    struct reply *reply = run->reply;
    int field;
    if (!open_scratch(&field, reply))
        return;
    bool done = compute(query, field, run) && open_scratch(&reply->file, reply) &&
                was_written(dprintf(reply->file, "--" BOUNDARY), reply) &&
                add_part(query, NULL, field, run);
    for (const struct look *look = looks; done && look->name; look++)
        done = add_part(query, look->name, field, run);
    if (done && was_written(dprintf(reply->file, "--\r\n"), reply)) {
        reply->media_type = "multipart/form-data; boundary=" BOUNDARY;
        words_add_option(&reply->headers, "Cache-Control", "no-cache");
    }
    close(field);
}

void route_looks(const struct request *request, struct reply *reply)
{
    uint32_t pictures = 1;
    for (const struct look *look = looks; look->name; look++)
        pictures++;
    struct server shared = *request->server;
    shared.max_samples = MAX(shared.max_samples / pictures, 1);

    struct query query;
    struct run run;
    struct fault fault;
    if (!query_read(&query, QUERY_PICTURE, &request->query, &shared, &fault)) {
        reply_error(reply, STATUS_BAD_REQUEST, fault.text);
    } else if (query.render.color.look || query.save) {
        reply_error(reply, STATUS_BAD_REQUEST, "look and save are for one picture, at /mandelbrot");
    } else if (run_begin(&run, request, reply)) {
        draw(&query, &run);
        run_end(&run);
    }
    query_free(&query);
}
