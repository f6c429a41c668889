/* Formulas that other programs build from operations. One formula can be spelt in many ways, so a
 * step is told by what it does to a ring of probe points. */
#pragma once

#include "cmd/mbimport/location/location.h"

#include <complex.h>

enum { PROBES = 128, SYMMETRIES = 16, MOST_STEPS = 256 };

struct probes {
    double complex z[PROBES];
    int absolutes; /* how many absolute values were taken */
};

struct probes probes_start(void);

/* The operations. Folds apply in this order. */
void probes_fold(struct probes *probes, bool abs_x, bool abs_y, bool negate_x, bool negate_y);
void probes_raise(struct probes *probes, uint32_t power);
void probes_scale(struct probes *probes, double complex factor);
void probes_multiply(struct probes *probes, const struct probes *by);

/* A zeroed one has no steps. */
struct hybrid {
    struct formula_step match[MOST_STEPS][SYMMETRIES]; /* ours, under each symmetry; or zeroed */
    uint32_t count;
};

/* Adds the step, but for its addition of c, that takes probes_start() to these. */
bool hybrid_add(struct hybrid *hybrid, const struct probes *images, uint32_t repeats,
                struct fault *fault);

/* Sets the formula and the symmetry of a location. After the last step comes number `loop`. */
bool hybrid_finish(const struct hybrid *hybrid, uint32_t loop, struct location *location,
                   struct fault *fault);
