/* A place as another program gives it, and the view that shows it. */
#pragma once

#include "cmd/mbimport/location/transform.h"
#include "common/base/fault.h"
#include "common/text/words.h"
#include "common/view/view.h"

/* Zero and NULL stand for what the file does not say. For an exponential map, the extent is that
 * of the flat view that the same file would give without one. */
struct location {
    struct view view;  /* as the program draws it; its span is the width on the plane */
    char *extent;      /* the height on the plane; one of the two must be known */
    bool axis_stated;  /* the file itself chooses the way of the axis, not the program's habit */
    bool fills_screen; /* the program stretches span and extent over the picture, or over 4:3 */
    bool exported;     /* by mbexport */
    bool has_stray;    /* text with no key has been warned of */
    bool outwards;     /* the rows of its exponential map start from the inner edge */
    uint32_t picture_height; /* of the picture that holds the file's text, if one does */
    struct symmetry to_ours; /* takes the program's fractal to the one that our formula draws */
    struct words keys_seen;  /* by warn_if_repeated() */
    struct words warnings;
};

/* What the user asks for; a side may be 0. */
struct wishes {
    uint32_t width, height;
    bool as_drawn;
};

void location_warn(struct location *location, const char *format, ...) PRINTF_LIKE(2);

/* The view holds all of the location, in its shape unless both sides are asked for. */
bool location_view(const struct location *location, struct wishes wishes, struct view *view,
                   struct fault *fault);

void location_free(struct location *location);
