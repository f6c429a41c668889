#include "cmd/mbcompute/kernel/kernel.h"

#include "cmd/mbcompute/deep/perturbed.h"
#include "cmd/mbcompute/shallow/second_pass.h"

#include <string.h>

static const struct kernel *const kernels[] = {
#ifdef __x86_64__
    &kernel_avx512,   &kernel_avx2,
#endif
#ifdef __aarch64__
    &kernel_neon,
#endif
    &kernel_portable, &kernel_reference,
};

static bool runs_here(const struct kernel *kernel)
{
    return !kernel->runs_here || kernel->runs_here();
}

const struct kernel *kernel_at(size_t position)
{
    for (size_t i = 0; i < LENGTH(kernels); i++)
        if (runs_here(kernels[i]) && position-- == 0)
            return kernels[i];
    return NULL;
}

const struct kernel *kernel_find(const char *name, struct fault *fault)
{
    if (!name)
        return kernel_at(0);
    for (size_t i = 0; i < LENGTH(kernels); i++)
        if (!strcasecmp(name, kernels[i]->name)) {
            if (runs_here(kernels[i]))
                return kernels[i];
            fault_set(fault, "this CPU cannot run the kernel %s", kernels[i]->name);
            return NULL;
        }
    fault_set(fault, "no kernel '%.40s'; see --kernel list", name);
    return NULL;
}

void kernel_run(const struct kernel *kernel, const struct scene *scene, uint64_t first,
                size_t count, unsigned char *tuples)
{
    if (!scene->reference) {
        if (needs_second_pass(scene))
            run_two_passes(kernel, scene, first, count, tuples);
        else
            kernel->shallow(scene, first, count, tuples);
        return;
    }
    const uint64_t end = first + count, all = (uint64_t)scene->grid.width * scene->grid.height;
    const size_t depth = scene->layout.depth;
    for (uint64_t start = first / BLOCK * BLOCK; start < end; start += BLOCK) {
        unsigned char block[(size_t)BLOCK * CHANNEL_OTHER * sizeof(double)];
        kernel->deep(scene, start, MIN(all - start, BLOCK), block);
        const uint64_t from = MAX(start, first), to = MIN(start + BLOCK, end);
        memcpy(tuples + (from - first) * depth, block + (from - start) * depth,
               (to - from) * depth);
    }
}
