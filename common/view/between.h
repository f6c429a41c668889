/* How two views lie to each other, and the views on the way from one to the other. */
#pragma once

#include "common/view/view.h"

/* In pixels from the middle of a picture. */
struct screen_point {
    double right, down;
};

/* Where the centre of `other` is in a flat view. */
struct screen_point view_locate(const struct view *view, const struct view *other);

/* How many times the span halves on the way; negative if it grows. */
double view_octaves(const struct view *from, const struct view *to);

/* The distance of their centres, in spans of the wider one. */
double view_spans_apart(const struct view *a, const struct view *b);

/* Returns the view, to free, that lies `step` of `steps` along the way. The ends are exact. */
struct view view_between(const struct view *first, const struct view *last, double step,
                         double steps);
