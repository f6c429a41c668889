/* The kernel for x86-64 with AVX-512. */
#include "cmd/mbcompute/isa/kernel.h"

#ifdef __x86_64__

#include "cmd/mbcompute/simd/avx512.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/shallow_tmpl.h"

static bool runs_here(void)
{
    return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
           __builtin_cpu_supports("avx512vl");
}

const struct kernel kernel_avx512 = {
    .name = "avx512", .runs_here = runs_here, .width = GROUP, .shallow = shallow, .deep = deep};

#endif
