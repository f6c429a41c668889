#include "common/view/line.h"

#include "common/base/alloc.h"
#include "common/base/buffer.h"
#include "common/text/number.h"
#include "common/view/resolve.h"

#include <inttypes.h>
#include <math.h>

bool view_parse(struct view *view, const char *line, const struct words *overrides,
                struct fault *fault)
{
    struct view_request request = {0};
    const struct option_group groups[] = {{.options = view_options, .target = &request}, {0}};
    struct words words = {0};
    const bool valid = words_split(&words, line, fault) &&
                       options_parse_line(groups, &words, fault) &&
                       (!overrides || options_parse_line(groups, overrides, fault)) &&
                       view_resolve(view, &request, fault);
    if (valid)
        view_request_warn(&request);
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
        buffer_format(&line, " -i %" PRIu64, view->limit);
    if (view->rotate != 0)
        buffer_format(&line, " --rotate %s", number_shortest(view->rotate).text);
    if (view->threshold != DEFAULT_BAILOUT * DEFAULT_BAILOUT)
        add_bailout(&line, view->threshold);
    if (view->julia_re)
        buffer_format(&line, " -J %s,%s", view->julia_re, view->julia_im);
    if (view->samples > 1)
        buffer_format(&line, " -s %u", view->samples);
    if (!formula_is_quadratic(&view->formula)) {
        char *formula = formula_text(&view->formula);
        buffer_format(&line, " -F %s", formula);
        free(formula);
    }
    if (view->axis_down != formula_is_drawn_down(&view->formula))
        buffer_format(&line, " --axis %s", view->axis_down ? "down" : "up");
    if (view_is_stretched(view))
        buffer_format(&line, " --stretch %s,%s", number_shortest(view->stretch).text,
                      number_shortest(view->stretch_angle).text);
    if (view->exp_map > 0)
        buffer_format(&line, " --exp-map %s", number_shortest(view->exp_map).text);
    if (view->jitter)
        buffer_add_text(&line, " --jitter");
    if (view->film)
        buffer_format(&line, " --strip %u --film '%s'", view->strip, view->film);
    return buffer_take(&line);
}
