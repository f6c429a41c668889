/* The kernel for arm64. */
#include "cmd/mbcompute/isa/kernel.h"

#ifdef __aarch64__

#include "cmd/mbcompute/simd/neon.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/shallow_tmpl.h"

const struct kernel kernel_neon = {
    .name = "neon", .width = GROUP, .shallow = shallow, .deep = deep};

#endif
