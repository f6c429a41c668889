/* The view options, read into a request. */
#pragma once

#include "common/cli/options.h"
#include "common/view/view.h"

/* The options as they were given. Zero and NULL stand for those that were not. */
struct view_request {
    struct view given;
    char *zoom;
    char *bounds[4];
    double scale;
    uint32_t power;
    enum { AXIS_USUAL, AXIS_UP, AXIS_DOWN } axis;
    bool lists_formulas;
};

/* The target of these is a zeroed view_request. Of options that say the same, the last holds. */
extern const struct option view_options[];

/* True if it gives any of the centre, the span and the Julia constant. */
bool view_request_is_placed(const struct view_request *request);

/* Warns of options that can have no effect; once, however many views have them. */
void view_request_warn(const struct view_request *request);

/* Leaves those warnings to another stage, which reads the same options. */
void view_request_hush(void);

void view_request_free(struct view_request *request);
