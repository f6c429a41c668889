/* Other programs need a number where our limit is automatic. */
#pragma once

#include "common/view/view.h"

/* Sets the limit that mbcompute chooses for the view, or dies. */
void choose_limit(struct view *view);
