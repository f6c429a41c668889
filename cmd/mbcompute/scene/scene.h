/* A scene is a view in the form that the engines compute from. Its pitch is the distance between
 * neighbouring samples on the plane. It is deep if doubles cannot tell those samples apart. */
#pragma once

#include "cmd/mbcompute/orbit/orbit_set.h"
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

/* Steps that come more than this many before the escape have no visible part in a stripe or trap.
 */
enum { TRACE_WINDOW = 64 };

struct scene {
    struct grid grid;
    double x, y, pitch;
    struct axes axes;
    bool stretched;
    struct formula formula;
    bool quadratic;   /* z^2 + c, which has loops of its own */
    double log_power; /* the binary logarithm of the mean power */
    /* These two are indexed by the phase of n, the count at which a sample escapes. */
    double mu_shift[MAX_HYBRID];          /* evens out the unequal powers of a hybrid */
    double log_of_last_power[MAX_HYBRID]; /* that of the step that led to z(n) */
    bool julia;
    double julia_re, julia_im;
    double threshold, log_bailout; /* the square of the bailout, and its natural logarithm */
    uint64_t limit;
    struct layout layout;
    bool wants[CHANNEL_OTHER];
    /* The precision in which each channel is worked out, and whether any channel uses it. */
    bool in_floats[CHANNEL_OTHER], in_doubles[CHANNEL_OTHER];
    bool needs_floats, needs_doubles;
    /* What those channels need: dz, the last steps of the orbit, or the cycle that attracts it. */
    bool needs_derivative, needs_trace, needs_cycle;

    /* An orbit that has passed the bailout cannot come back, so testing now and then is enough. */
    bool escape_is_final;
    /* No orbit of the Mandelbrot set reaches the bailout, so its known parts need no iterating. */
    bool set_is_inside;

    /* The rest is set only for a deep scene, whose grid and pitch are in units of 2^unit. */
    struct orbit_set *orbits;
    int64_t unit;
    int64_t finest_unit; /* the binary exponent of the least distance between samples */
    double handover;     /* the |z|^2 past which perturbation ends, so that no power overflows */
    double cancellation; /* a sample whose |z|^2 is below this share of |Z|^2 must be rebased */
    int64_t tolerance;   /* the binary logarithm of the share by which a BLA step may err */
};

/* An engine writes the tuples of `count` samples, from sample number `first` on. A sample's tuple
 * does not depend on the range that it is asked for in. */
typedef void engine(const struct scene *scene, uint64_t first, size_t count, unsigned char *tuples);

/* Sets all but the limit and the channels. */
void scene_from_view(struct scene *scene, const struct view *view);

/* The same, with a reference orbit that would also serve samples 2^finest apart. */
void scene_with_precision(struct scene *scene, const struct view *view, int64_t finest);

/* The binary exponent of the pitch that a view's reference orbit is made to serve. */
int64_t scene_least_pitch(const struct view *view);

/* Sets the limit and the channels, with the automatic types that suit the limit. */
void scene_ask(struct scene *scene, const struct layout *layout, uint64_t limit);

/* Spreads another number of samples over the same view. */
void scene_resample(struct scene *scene, uint32_t width, uint32_t height);

void scene_free(struct scene *scene);
