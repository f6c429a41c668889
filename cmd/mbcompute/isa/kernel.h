/* A kernel is the engines, compiled for one instruction set. All kernels that have fused
 * multiply-add give the same bytes. */
#pragma once

#include "cmd/mbcompute/scene/scene.h"

struct kernel {
    const char *name;
    bool (*runs_here)(void); /* NULL if it runs anywhere */
    unsigned width;          /* the samples that fill its vectors */
    engine *shallow, *deep;
};

extern const struct kernel kernel_avx512, kernel_avx2, kernel_neon, kernel_portable, kernel_scalar;

/* The kernels that this CPU can run, fastest first; NULL past the last. */
const struct kernel *kernel_at(size_t position);

/* Returns the kernel of that name, or the fastest for NULL. */
const struct kernel *kernel_find(const char *name, struct fault *fault);

/* Runs the engine that suits the scene. */
void kernel_run(const struct kernel *kernel, const struct scene *scene, uint64_t first,
                size_t count, unsigned char *tuples);
