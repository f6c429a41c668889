/* Kernels iterate samples. All those with FMA give the same bytes. */
#pragma once

#include "cmd/mbcompute/scene.h"

/* Writes the tuples of `count` samples, from number `first` on. */
typedef void kernel_function(const struct scene *scene, uint64_t first, size_t count,
                             unsigned char *tuples);

/* Samples from number `first` on, whose counts are known. */
struct counted {
    uint64_t first;
    const uint32_t *steps; /* by slot; past the limit for those that did not escape */
    const uint32_t *slots; /* those that escaped come first, roughly by steps */
    size_t escaped, count;
};

struct kernel {
    const char *name;
    bool (*runs_here)(void);  /* NULL if it runs anywhere */
    unsigned width;           /* samples that fill its vector lanes */
    kernel_function *shallow; /* for a scene that needs no second pass */
    void (*retrace)(const struct scene *scene, const struct counted *samples,
                    unsigned char *tuples);
    kernel_function *deep; /* for a block at most; a sample's last bits depend on the block */
};

extern const struct kernel kernel_avx512, kernel_avx2, kernel_neon, kernel_portable,
    kernel_reference;

/* The kernels that this CPU can run, fastest first; NULL past the last. */
const struct kernel *kernel_at(size_t position);

/* Returns the kernel of that name, or the fastest for NULL. */
const struct kernel *kernel_find(const char *name, struct fault *fault);

/* Runs the part of the kernel that suits the scene. The tuples do not depend on the range. */
void kernel_run(const struct kernel *kernel, const struct scene *scene, uint64_t first,
                size_t count, unsigned char *tuples);
