/*
 * The escape loop only counts steps, as fast as it can. Channels that need more of the orbit come
 * from a second pass, over samples of like count, which knows where each will end.
 */
#pragma once

#include "cmd/mbcompute/kernel/kernel.h"

bool needs_second_pass(const struct scene *scene);

/* Writes the tuples of a shallow scene in both passes. */
void run_two_passes(const struct kernel *kernel, const struct scene *scene, uint64_t first,
                    size_t count, unsigned char *tuples);
