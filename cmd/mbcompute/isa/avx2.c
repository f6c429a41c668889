/* The kernel for x86-64 with AVX2 and FMA. */
#include "cmd/mbcompute/isa/kernel.h"

#ifdef __x86_64__

#include "cmd/mbcompute/simd/avx2.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/shallow_tmpl.h"

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}

const struct kernel kernel_avx2 = {
    .name = "avx2", .runs_here = runs_here, .width = GROUP, .shallow = shallow, .deep = deep};

#endif
