/* From the options given to a whole view: defaults, and the other ways to say centre and span. */
#pragma once

#include "common/view/request.h"

/* Fills in all that the request leaves open, except an automatic limit. */
bool view_resolve(struct view *view, const struct view_request *request, struct fault *fault);
