/* The rings in which samples escape at the same count, for the textures that follow them. */
#pragma once

#include "cmd/mbcolor/layer/layer.h"

struct rings {
    uint32_t count[CHUNK]; /* modulo 2^22 */
    float share[CHUNK];    /* of the way across: 0 at the outer edge, and 1 at the inner */
    float log_power;       /* a ring is as wide as its distance from the set times this */
    float log_bailout;
};

void rings_find(const struct frame *frame, const struct chunk *chunk, struct rings *restrict rings);
