/* An order for a picture: the options of all three stages, read once and passed on to each. */
#pragma once

#include "common/pipeline/color_options.h"
#include "common/pipeline/compute_options.h"
#include "common/pipeline/encode_options.h"
#include "common/pipeline/pipeline.h"
#include "common/view/view.h"

enum { ORDER_GROUPS = 4 };

struct order {
    struct view_request view;
    struct compute_settings compute;
    struct color_settings color;
    struct encode_settings encode;
    struct words given[STAGES];
};

/* Sets the defaults, and ORDER_GROUPS groups that read options into the order. */
void order_start(struct order *order, struct option_group *groups);

/* Makes the three stages. `color_with`, if not NULL, replaces mbcolor and gets its options. */
void order_plan(const struct order *order, const char *color_with, struct pipeline *pipeline);

/* Returns a word, to free, for a file's name: safe, short, and different for another picture. */
char *order_name(const struct order *order, const struct view *view);

void order_free(struct order *order);
