#include "common/pipeline/encode_options.h"

#define AT(member) .offset = offsetof(struct encode_settings, member)

const struct encode_settings encode_defaults = {.quality = 90, .level = 1};

const struct option encode_options[] = {
    {"-f, --format", "png|ppm|jpeg|gif|apng|mp4|webm", "the format (by the name of -o, else png)",
     option_text, AT(format), .served = true},
    {"-q, --quality", "N", "of JPEG, MP4 and WebM, 1 to 100 (90)", option_whole, AT(quality),
     .min = 1, .max = 100, .served = true},
    {"-l, --level", "N", "of PNG compression, 0 to 9 (1)", option_whole, AT(level), .min = 0,
     .max = 9, .served = true},
    {"--fps", "N", "frames a second (25; 30 in MP4 and WebM)", option_real, AT(fps), .min = 0.01,
     .max = 1000, .served = true},
    {"--show", NULL, "draw it on the terminal; with -o, write it too", option_flag, AT(show)},
    {0},
};
