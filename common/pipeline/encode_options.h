/* The options of mbencode, which mbrender and mbserve pass on. */
#pragma once

#include "common/cli/options.h"

struct encode_settings {
    const char *format; /* NULL to go by the name of the output */
    uint32_t quality, level;
    double fps; /* 0 for the format's usual pace */
    bool show;
};

extern const struct encode_settings encode_defaults;
extern const struct option encode_options[];
