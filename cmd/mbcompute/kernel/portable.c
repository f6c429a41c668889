/* The vector kernel for any CPU. Without FMA it rounds twice where the others round once. */
#include "cmd/mbcompute/kernel/kernel.h"

#include <math.h>

#define LANES 2
#define CHAINS 4
#define REGISTERS 16
#define TARGET
#ifdef FP_FAST_FMA
#define FUSED 1
#else
#define FUSED 0
#endif

#include "cmd/mbcompute/simd/vector_plain.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/retrace_tmpl.h"
#include "cmd/mbcompute/shallow/shallow_tmpl.h"

const struct kernel kernel_portable = {
    .name = "portable", .width = GROUP, .shallow = shallow, .retrace = retrace, .deep = deep};
