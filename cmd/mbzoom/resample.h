/* From the window on the strips to the pixels of a frame, by trilinear filtering. */
#pragma once

#include "cmd/mbzoom/window.h"

enum { BAND_ROWS = 64 };

struct shot {
    const struct window *window;
    uint32_t width, height;
    double target_col, target_row; /* the middle of the first pixel is 0, 0 */
    double turns;                  /* the strips' angle, clockwise, that points to the right */
    unsigned char *pixels;
};

/* Sets BAND_ROWS rows of the shot's pixels. They are the same on every CPU. */
void resample_band(const struct shot *shot, size_t band);
