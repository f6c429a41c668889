/* The options of mbcompute other than the view. Programs that start it read them too. */
#pragma once

#include "common/cli/options.h"
#include "common/stream/part.h"

enum share_mode { MODE_WORKERS, MODE_SEQ, MODE_PIXEL, MODE_ROW };

/* Zero and NULL stand for the defaults. */
struct compute_settings {
    const char *views;
    const char *channels;
    const char *kernel;
    const char *orbit_cache;
    int mode; /* enum share_mode */
    uint32_t workers;
    uint64_t most_limit;
    struct part part;
    bool print_views, steady;
};

#define DEFAULT_CHANNELS "mu,iter,angle"

extern const struct option compute_options[];
