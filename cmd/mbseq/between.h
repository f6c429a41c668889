/* The views on the way from one view to another. */
#pragma once

#include "common/view/view.h"

/* Returns the view, to free, that lies `step` of `steps` along the way, for 0 < step < steps. */
struct view view_between(const struct view *first, const struct view *last, uint32_t step,
                         uint32_t steps);
