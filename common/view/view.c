#include "common/view/view.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/text/number.h"

#include <math.h>

bool view_parse(struct view *view, const char *line, const struct words *overrides,
                struct fault *fault)
{
    struct view_request request = {0};
    const struct option_group groups[] = {{view_options, &request, NULL}, {0}};
    struct words words = {0};
    const bool valid = words_split(&words, line, fault) &&
                       options_parse_line(groups, &words, fault) &&
                       (!overrides || options_parse_line(groups, overrides, fault)) &&
                       view_resolve(view, &request, fault);
    words_free(&words);
    view_request_free(&request);
    return valid;
}

/* The radius, if squaring it gives the threshold back exactly. */
static void add_bailout(struct buffer *line, double threshold)
{
    const struct number_text radius = number_shortest(sqrt(threshold));
    const double read_back = strtod(radius.text, NULL);
    if (read_back * read_back == threshold)
        buffer_format(line, " -b %s", radius.text);
    else
        buffer_format(line, " --threshold %s", number_shortest(threshold).text);
}

char *view_line(const struct view *view)
{
    struct buffer line = {0};
    buffer_format(&line, "-w %u -h %u -x %s -y %s -r %s", view->width, view->height, view->x,
                  view->y, view->span);
    if (view->limit)
        buffer_format(&line, " -i %u", view->limit);
    if (view->rotate != 0)
        buffer_format(&line, " --rotate %s", number_shortest(view->rotate).text);
    if (view->threshold != DEFAULT_BAILOUT * DEFAULT_BAILOUT)
        add_bailout(&line, view->threshold);
    if (view->julia_re)
        buffer_format(&line, " -J %s,%s", view->julia_re, view->julia_im);
    if (view->samples > 1)
        buffer_format(&line, " -s %u", view->samples);
    return buffer_take(&line);
}

static char *copy_if_set(const char *text)
{
    return text ? xstrdup(text) : NULL;
}

struct view view_copy(const struct view *view)
{
    struct view copy = *view;
    copy.x = copy_if_set(view->x);
    copy.y = copy_if_set(view->y);
    copy.span = copy_if_set(view->span);
    copy.julia_re = copy_if_set(view->julia_re);
    copy.julia_im = copy_if_set(view->julia_im);
    return copy;
}

void view_free(struct view *view)
{
    free(view->x);
    free(view->y);
    free(view->span);
    free(view->julia_re);
    free(view->julia_im);
    *view = (struct view){0};
}

double view_bailout(const struct view *view)
{
    return sqrt(view->threshold);
}

void view_turn(const struct view *view, double *cosine, double *sine)
{
    int quarters;
    const double rest = remquo(view->rotate, 90, &quarters) * M_PI / 180;
    const double along[] = {cos(rest), -sin(rest), -cos(rest), sin(rest)};
    *cosine = along[quarters & 3];
    *sine = along[(quarters + 3) & 3];
}
