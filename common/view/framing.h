/* The centre and the span that show a whole set. */
#pragma once

#include "common/view/view.h"

/* Sets the centre and the span where they are NULL. The rest of the view must be set. */
void frame_whole_set(struct view *view);
