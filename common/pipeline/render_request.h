/* A render request: the options of all three stages, read once and passed on to each. */
#pragma once

#include "common/pipeline/color_options.h"
#include "common/pipeline/compute_options.h"
#include "common/pipeline/encode_options.h"
#include "common/pipeline/pipeline.h"
#include "common/view/request.h"

enum { STAGE_COMPUTE, STAGE_COLOR, STAGE_ENCODE, STAGES };
enum { RENDER_GROUPS = 4 };

struct render_request {
    struct view_request view;
    struct compute_settings compute;
    struct color_settings color;
    struct encode_settings encode;
    struct words given[STAGES];
};

/* Sets the defaults, and RENDER_GROUPS groups that read options into the request. */
void render_request_start(struct render_request *render, struct option_group *groups);

/* Returns the list of channels to ask for, to free, or NULL if mbcompute would do right. */
char *render_request_channels(const struct render_request *render, bool custom);

/* Makes the three stages. `color_with`, if not NULL, replaces mbcolor and gets its options. */
void render_request_plan(const struct render_request *render, const char *color_with,
                         struct pipeline *pipeline);

/* Returns a word, to free, for a file's name: safe, short, and different for another picture. */
char *render_request_name(const struct render_request *render, const struct view *view);

void render_request_free(struct render_request *render);
