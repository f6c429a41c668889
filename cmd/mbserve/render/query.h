/* From query parameters to a render request. Only the options that are marked as served get
 * through, and only within the limits. */
#pragma once

#include "cmd/mbserve/request/server.h"
#include "common/pipeline/render_request.h"
#include "common/stream/image_types.h"

struct query {
    struct render_request render;
    struct view view;
    const struct image_type *type;
    struct words steering; /* for mbcompute: how to work, which changes no pixel */
    bool save;
    uint32_t count; /* of copies to find */
};

enum query_kind {
    QUERY_PICTURE,
    QUERY_WORDS, /* a picture that is only described, and so may be any amount of work */
    QUERY_FIND,
};

/* `parameters` are names and values in turn, and must outlast the query.
 * The query is to be freed even after a fault. */
bool query_read(struct query *query, enum query_kind kind, const struct words *parameters,
                const struct server *server, struct fault *fault);

void query_free(struct query *query);
