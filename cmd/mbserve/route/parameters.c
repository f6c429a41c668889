/* /parameters: the query that says in full what some parameters, or a line of options, draw. */
#include "cmd/mbserve/render/parameters.h"
#include "cmd/mbserve/render/query.h"
#include "cmd/mbserve/route/routes.h"

#include <ctype.h>
#include <string.h>

static void add_escaped(struct buffer *text, const char *value)
{
    for (; *value; value++)
        if (isalnum((unsigned char)*value) || strchr("-.,:", *value))
            buffer_add_byte(text, *value);
        else
            buffer_format(text, "%%%02X", (unsigned char)*value);
}

static void describe(const struct query *query, struct reply *reply)
{
    struct words parameters = {0};
    parameters_add_view(&parameters, &query->view);
    parameters_add_colors(&parameters, &query->render.given[STAGE_COLOR]);
    for (size_t i = 0; i < parameters.count; i += 2) {
        buffer_format(&reply->text, "%s%s=", i ? "&" : "", parameters.word[i]);
        add_escaped(&reply->text, parameters.word[i + 1]);
    }
    buffer_add_byte(&reply->text, '\n');
    words_add_option(&reply->headers, "Cache-Control", "no-cache");
    words_free(&parameters);
}

/* The line comes first, for the others to override. */
static bool gather(struct words *parameters, const struct words *given, struct fault *fault)
{
    for (size_t i = 0; i < given->count; i += 2)
        if (!strcasecmp(given->word[i], "line") &&
            !parameters_add_line(parameters, given->word[i + 1], fault))
            return false;
    for (size_t i = 0; i < given->count; i += 2)
        if (strcasecmp(given->word[i], "line") != 0)
            words_add_option(parameters, given->word[i], given->word[i + 1]);
    return true;
}

void route_parameters(const struct request *request, struct reply *reply)
{
    struct words parameters = {0};
    struct query query = {0};
    struct fault fault;
    if (gather(&parameters, &request->query, &fault) &&
        query_read(&query, QUERY_WORDS, &parameters, request->server, &fault))
        describe(&query, reply);
    else
        reply_error(reply, STATUS_BAD_REQUEST, fault.text);
    query_free(&query);
    words_free(&parameters);
}
