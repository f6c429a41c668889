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
