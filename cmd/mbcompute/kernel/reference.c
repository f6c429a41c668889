/* The definition of a field: one sample at a time, every step tested, and no shortcut.
 * Deep views take the same way as in the other kernels, a lane at a time. */
#include "cmd/mbcompute/kernel/kernel.h"

#define LANES 1
#define CHAINS 1
#define REGISTERS 16
#define TARGET
#define FUSED 1

#include "cmd/mbcompute/simd/vector_plain.h"

#include "cmd/mbcompute/deep/deep_tmpl.h"
#include "cmd/mbcompute/shallow/retrace_tmpl.h"

static struct ends iterate(const struct scene *scene, double re, double im)
{
    const double cx = scene->julia ? scene->julia_re : re, cy = scene->julia ? scene->julia_im : im;
    double x = scene->julia ? re : 0, y = scene->julia ? im : 0;

    /* The derivative is by samples, not by units of the plane. */
    const double dc = scene->julia ? 0 : scene->pitch;
    double dx = scene->julia ? scene->pitch : 0, dy = 0;

    uint32_t n = 0;
    do {
        if (scene->needs_derivative) {
            const double next_dx = fma(x + x, dx, fma(-(y + y), dy, dc));
            dy = fma(x + x, dy, (y + y) * dx);
            dx = next_dx;
        }
        const double rest = fma(-y, y, cx);
        y = fma(x + x, y, cy);
        x = fma(x, x, rest);
        n++;
    } while (n < scene->limit && fma(x, x, y * y) <= scene->threshold);
    return (struct ends){.z = {{.x = {x}, .y = {y}, .dx = {dx}, .dy = {dy}}}, .n = {{n}}};
}

static struct ends iterate_formula(const struct scene *scene, struct points place)
{
    struct ends ends = {0};
    vec cx, cy;
    start_orbit(scene, place, ends.z, &cx, &cy);
    finish(scene, &cx, &cy, &ends);
    return ends;
}

static void shallow(const struct scene *scene, uint64_t first, size_t count, unsigned char *tuples)
{
    const struct grid *grid = &scene->grid;
    for (size_t i = 0; i < count; i++) {
        const uint64_t col = (first + i) % grid->width, row = (first + i) / grid->width;
        const struct points at =
            grid_points(grid, splat((double)col), (double)row, scene->x, scene->y);
        const struct ends ends =
            scene->quadratic ? iterate(scene, at.re[0], at.im[0]) : iterate_formula(scene, at);
        write_tuples(scene, &ends, first + i, NULL, 1, tuples + i * scene->layout.depth);
    }
}

const struct kernel kernel_reference = {
    .name = "reference", .width = GROUP, .shallow = shallow, .retrace = retrace, .deep = deep};
