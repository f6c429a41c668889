/*
 * A shallow scene takes one pass or two. The escape pass only counts steps, as fast as it can.
 * Channels that need more of the orbit come from a second pass, which knows where each orbit ends.
 *
 * Speed: the second pass takes samples of like count together, which gains 1.5 times on spiral with
 * stripes.
 */
#pragma once

#include "cmd/mbcompute/scene/scene.h"

/* Samples from number `first` on, whose counts are known. A slot is a sample's number less that. */
struct counted {
    uint64_t first;
    const double *steps;   /* by slot; past the limit for a sample that did not escape */
    const uint32_t *slots; /* those that escaped come first, roughly in order of their steps */
    size_t escaped, count;
};

typedef void second_pass_function(const struct scene *scene, const struct counted *samples,
                                  unsigned char *tuples);

/* Does the work of an engine, with the second pass only if the scene's channels need it. */
void run_passes(engine *escape_pass, second_pass_function *second_pass, const struct scene *scene,
                uint64_t first, size_t count, unsigned char *tuples);
