#include "cmd/mbcolor/layer/slope_light.h"

#include "cmd/mbcolor/chunk.h"

#define STRENGTH 0.7

/* The rise for one sample. A neighbour that is missing or in the set is left out. */
static double rise(double before, double here, double after)
{
    if (before < INFINITY && after < INFINITY)
        return (after - before) / 2;
    return before < INFINITY ? here - before : after < INFINITY ? after - here : 0;
}

static double mu_of(const struct frame *frame, const unsigned char *tuple)
{
    double mu[CHUNK];
    read_mu(frame, tuple, 1, mu);
    return mu[0];
}

void light_samples(const struct frame *frame, const unsigned char *const rows[3], size_t col,
                   size_t count, float *brightness)
{
    const size_t depth = frame->field.layout.depth;
    double above[CHUNK], below[CHUNK], line[CHUNK + 2];
    line[0] = line[CHUNK + 1] = INFINITY;
    read_mu(frame, rows[1] + col * depth, count, line + 1);
    if (col > 0)
        line[0] = mu_of(frame, rows[1] + (col - 1) * depth);
    if (col + count < frame->width)
        line[count + 1] = mu_of(frame, rows[1] + (col + count) * depth);
    read_mu(frame, rows[0] + col * depth, count, above);
    read_mu(frame, rows[2] + col * depth, count, below);

    /* Steep slopes are all shaded alike, and this one half as much, at any size of picture. */
    const double gentle = 12.0 / frame->width;
    const double turn = frame->settings->light * M_PI / 180, across = cos(turn), up = sin(turn);
    for (size_t i = 0; i < count; i++) {
        const double here = line[i + 1];
        const double x = rise(line[i], here, line[i + 2]);
        const double y = rise(rows[2] == rows[1] ? INFINITY : below[i], here,
                              rows[0] == rows[1] ? INFINITY : above[i]);
        const double facing = -(x * across + y * up) / (sqrt(x * x + y * y) + gentle);
        const double gain = 1 + STRENGTH * facing;
        brightness[i] = here < INFINITY ? (float)(facing < 0 ? gain * gain : gain) : 1;
    }
}
