#include "common/pipeline/stage_options.h"

#include "common/pipeline/render_request.h"

const struct option_group stage_options[] = {
    {.options = view_options, .owner = "mbcompute"},
    {.options = compute_options, .owner = "mbcompute"},
    {.options = color_options, .owner = "mbcolor"},
    {.options = encode_options, .owner = "mbencode"},
    {0},
};
