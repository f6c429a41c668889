/* From a nucleus that was found to the view that shows its copy. */
#pragma once

#include "cmd/mbfind/scan.h"

/* The common logarithm of the span that frames a copy in a picture of the view's shape. */
double frame_span_log(const struct nucleus *nucleus, const struct view *view);

/* Refines a nucleus found in `searched` to the precision that its copy needs, and sets `frame`.
 * False if Newton's method does not settle there. */
bool frame_copy(struct view *frame, const struct nucleus *nucleus, const struct view *searched);

/* Returns 10^logarithm to a few digits, to free. */
char *span_from_log(double logarithm);
