/* The vector kernel for any CPU. Without FMA it rounds twice where the others round once. */
#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/isa/kernel.h"
#include "cmd/mbcompute/shallow/shallow_tmpl.h"

const struct kernel kernel_portable = {
    .name = "portable", .width = GROUP, .shallow = shallow, .deep = deep};
