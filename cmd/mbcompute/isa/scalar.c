/* The kernel that the manual calls "reference": it works on one sample at a time. */
#include "cmd/mbcompute/isa/kernel.h"

#define LANES 1
#define CHAINS 1
#define FUSED 1

#include "cmd/mbcompute/simd/plain.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/textbook_tmpl.h"

const struct kernel kernel_scalar = {
    .name = "reference", .width = GROUP, .shallow = textbook, .deep = deep};
