/* /film: the command that films the zoom from the whole set to a view. */
#include "cmd/mbserve/render/query.h"
#include "cmd/mbserve/route/routes.h"
#include "common/base/alloc.h"
#include "common/math/precise.h"
#include "common/view/framing.h"
#include "common/view/line.h"

#include <math.h>
#include <string.h>

/* The whole set, in the same size, formula and rotation. */
static struct view first_frame(const struct view *last)
{
    struct view first = view_copy(last);
    replace_text(&first.x, NULL);
    replace_text(&first.y, NULL);
    replace_text(&first.span, NULL);
    first.limit = 0;
    first.stretch = 1;
    first.stretch_angle = 0;
    frame_whole_set(&first);
    return first;
}

/* Returns, to free, the options in which the last frame differs. */
static char *destination(const struct view *last)
{
    struct view bare = {.x = last->x,
                        .y = last->y,
                        .span = last->span,
                        .limit = last->limit,
                        .threshold = DEFAULT_BAILOUT * DEFAULT_BAILOUT,
                        .stretch = last->stretch,
                        .stretch_angle = last->stretch_angle};
    formula_settle(&bare.formula, LEAST_POWER);
    char *line = view_line(&bare);
    replace_text(&line, xstrdup(strstr(line, "-x ")));
    return line;
}

static void write_command(const struct query *query, const struct view *first,
                          const char *color_with, struct reply *reply)
{
    struct words command = {0};
    struct fault unused;
    words_add(&command, "mbrender");
    char *text = view_line(first);
    words_split(&command, text, &unused);
    replace_text(&text, destination(&query->view));
    words_add_option(&command, "--to", text);
    if (color_with)
        words_add_option(&command, "--color-with", color_with);
    words_add_all(&command, &query->render.given[STAGE_COLOR]);
    replace_text(&text, words_join(&command));
    buffer_format(&reply->text, "%s --ease -o zoom.mp4\n", text);
    words_add_option(&reply->headers, "Cache-Control", "no-cache");
    free(text);
    words_free(&command);
}

void route_film(const struct request *request, struct reply *reply)
{
    struct query query;
    struct fault fault;
    if (query_read(&query, QUERY_WORDS, &request->query, request->server, &fault)) {
        struct view first = first_frame(&query.view);
        if (query.view.exp_map > 0)
            reply_error(reply, STATUS_BAD_REQUEST, "exp-map: only a flat view can be filmed");
        else if (precise_log10(query.view.span) > precise_log10(first.span) - log10(2))
            reply_error(reply, STATUS_BAD_REQUEST,
                        "zoom in first: the film goes from the whole set to this view");
        else
            write_command(&query, &first, request->server->color_with, reply);
        view_free(&first);
    } else {
        reply_error(reply, STATUS_BAD_REQUEST, fault.text);
    }
    query_free(&query);
}
