/* A view in the form that the kernels compute from. */
#pragma once

#include "cmd/mbcompute/deep/reference.h"
#include "common/stream/field.h"
#include "common/view/view.h"

/* Sample (col, row) lies at u * across + v * down from the centre, where u = col + first_u and
 * v = row + first_v. Samples are numbered along the rows. Jitter moves u and v, and an exponential
 * map then takes them as an angle and a radius. */
struct grid {
    uint32_t width, height;
    double first_u, first_v;
    double across_re, across_im, down_re, down_im;
    bool jitter;
    double octaves;      /* of an exponential map, or 0 */
    double inner_radius; /* its radius at the foot of the last row, where the pitch is measured */
};

/* Steps further than this before the escape have no visible part in a stripe or a trap. */
enum { TRACE_WINDOW = 64 };

struct scene {
    struct grid grid;
    double x, y, pitch;
    struct axes axes;
    bool stretched;
    struct formula formula;
    bool quadratic;              /* z^2 + c, which has paths of its own */
    double log_power;            /* the binary logarithm of the mean power */
    double mu_shift[MAX_HYBRID]; /* by n mod the hybrid's length: evens out unequal powers */
    double log_of_last_power[MAX_HYBRID]; /* by the same: that of the step to z(n) */
    bool julia;
    double julia_re, julia_im;
    double threshold, log_bailout; /* the square of the bailout, and its natural logarithm */
    uint32_t limit;
    struct layout layout;
    bool wants[CHANNEL_OTHER];
    /* The precision in which each channel of an escaped sample is worked out, and whether any is.
     */
    bool in_floats[CHANNEL_OTHER], in_doubles[CHANNEL_OTHER];
    bool needs_floats, needs_doubles;
    /* What those channels need: dz, the last steps of the orbit, or the cycle that attracts it. */
    bool needs_derivative, needs_trace, needs_cycle;

    /* An orbit that has passed the bailout cannot come back, so testing now and then is enough. */
    bool escape_is_final;
    /* No orbit of the Mandelbrot set reaches the bailout, so its known parts need no iterating. */
    bool set_is_inside;

    /* Set for a view beyond the reach of doubles. The grid and the pitch are then in 2^unit. */
    struct reference *reference;
    int64_t unit;
    int64_t finest_unit; /* the binary exponent of the least distance between samples */
    double handover;     /* the |z|^2 past which perturbation ends, lest a high power overflow */
    double
        cancellation; /* a |z|^2 below this share of |Z|^2 loses too many bits in its next step */
    double tolerance; /* the binary logarithm of the share by which a BLA step may err */
};

/* Sets all but the limit and the channels. */
void scene_from_view(struct scene *scene, const struct view *view);
void scene_free(struct scene *scene);

/* The same, with a reference orbit that would also serve samples 2^finest apart. */
void scene_with_precision(struct scene *scene, const struct view *view, int64_t finest);

/* True if any attracting cycle draws the orbit of zero to it, by Fatou's theorem. */
bool scene_cycle_attracts_zero(const struct scene *scene);

/* Sets those, with the automatic types that suit the limit. */
void scene_ask(struct scene *scene, const struct layout *layout, uint32_t limit);

/* Spreads another number of samples over the same view. */
void scene_resample(struct scene *scene, uint32_t width, uint32_t height);
