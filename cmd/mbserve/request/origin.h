/* Whether a request is the user's own, or one that another site's page had their browser make. */
#pragma once

#include "cmd/mbserve/request/request.h"

/* Returns the authority in an http or https URL and sets its length; NULL for any other text. */
const char *url_authority(const char *url, size_t *length);

/* False, with the cause, if it comes from another site. */
bool origin_is_own(const struct request *request, struct fault *fault);
