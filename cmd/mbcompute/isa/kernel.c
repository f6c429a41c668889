#include "cmd/mbcompute/isa/kernel.h"

#include <string.h>

static const struct kernel *const kernels[] = {
#ifdef __x86_64__
    &kernel_avx512,   &kernel_avx2,
#endif
#ifdef __aarch64__
    &kernel_neon,
#endif
    &kernel_portable, &kernel_scalar,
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
    (scene->orbits ? kernel->deep : kernel->shallow)(scene, first, count, tuples);
}
