#include "common/view/view.h"

#include "common/base/alloc.h"

#include <math.h>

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
    copy.film = copy_if_set(view->film);
    return copy;
}

void view_free(struct view *view)
{
    free(view->x);
    free(view->y);
    free(view->span);
    free(view->julia_re);
    free(view->julia_im);
    free(view->film);
    *view = (struct view){0};
}

double view_bailout(const struct view *view)
{
    return sqrt(view->threshold);
}

static void turn(double degrees, double *cosine, double *sine)
{
    int quarters;
    const double rest = remquo(degrees, 90, &quarters) * M_PI / 180;
    const double along[] = {cos(rest), -sin(rest), -cos(rest), sin(rest)};
    *cosine = along[quarters & 3];
    *sine = along[(quarters + 3) & 3];
}

void view_turn(const struct view *view, double *cosine, double *sine)
{
    turn(view->rotate, cosine, sine);
}

struct axes view_axes(const struct view *view)
{
    double c, s, xx = 1, xy = 0, yy = 1;
    if (view_is_stretched(view)) {
        const double along = view->stretch, across = 1 / along;
        turn(view->stretch_angle, &c, &s);
        xx = along * c * c + across * s * s;
        xy = (along - across) * c * s;
        yy = along * s * s + across * c * c;
    }
    const double up = view->axis_down ? -1 : 1;
    view_turn(view, &c, &s);
    return (struct axes){.right_re = c * xx - s * xy,
                         .right_im = s * xx + c * xy,
                         .up_re = (c * xy - s * yy) * up,
                         .up_im = (s * xy + c * yy) * up};
}

void view_replace(struct view *place, const struct view *view)
{
    view_free(place);
    *place = view_copy(view);
}

bool view_is_stretched(const struct view *view)
{
    return view->stretch != 0 && view->stretch != 1;
}
