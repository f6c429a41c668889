#include "cmd/mbcolor/layer/rings.h"

/* ln |z| lies between ln R and p ln R, so mu + log_p(ln R) is the count and a share. */
VECTORISED void rings_find(const struct frame *frame, const struct chunk *chunk,
                           struct rings *restrict rings)
{
    const double log_power = log(frame->field.power);
    const double log_bailout = log(MAX(frame->field.bailout, 2));
    const double offset = log(log_bailout) / log_power;
    rings->log_power = (float)log_power;
    rings->log_bailout = (float)log_bailout;
    for (size_t i = 0; i < CHUNK; i++) {
        const double at = chunk->mu[i] < INFINITY ? chunk->mu[i] + offset : 0;
        const double raised = at - 0.5 + 0x1.8p52;
        uint64_t bits;
        memcpy(&bits, &raised, sizeof bits);
        rings->count[i] = (uint32_t)bits & 0x3fffff;
        rings->share[i] = (float)(at - (raised - 0x1.8p52));
    }
}
