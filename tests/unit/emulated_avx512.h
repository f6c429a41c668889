/* Put before the AVX-512 kernel, this lets it run on a CPU with AVX2: SIMDe stands in for the
 * instructions. */
#pragma once

#include <immintrin.h>

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#define target(instructions) target("avx2,fma,popcnt")
#define __builtin_cpu_supports(instructions) 1
